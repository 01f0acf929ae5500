"""The n-gram language model: estimation, ARPA exchange and fast queries."""
