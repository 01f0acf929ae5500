"""Files in one language, whose text is replaced by its translation."""
