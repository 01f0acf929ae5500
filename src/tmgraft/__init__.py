"""Turn a translation memory into a translation engine and a parallel treebank."""
