"""Locale files, which hold one language and name each string by a key."""
