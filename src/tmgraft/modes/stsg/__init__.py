"""Synchronous tree-substitution grammars from a parallel treebank, and mode `stsg` (Kotzé et al. 2012)."""
