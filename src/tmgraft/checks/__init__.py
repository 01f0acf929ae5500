"""What may be wrong with a pair of a source and its translation."""
