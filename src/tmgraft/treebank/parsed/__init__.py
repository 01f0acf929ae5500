"""Treebanks from the trees of the user's own parser."""
