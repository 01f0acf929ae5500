"""The phrase-based beam decoder."""
