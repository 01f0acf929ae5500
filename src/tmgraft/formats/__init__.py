"""Readers and writers, and the plain data types that they exchange."""
