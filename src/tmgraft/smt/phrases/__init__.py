"""Phrase extraction, scoring and the binary phrase table."""
