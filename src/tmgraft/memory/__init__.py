"""The segment store and fuzzy search."""
