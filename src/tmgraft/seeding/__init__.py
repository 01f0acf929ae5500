"""Grafting translation-memory matches onto the input."""
