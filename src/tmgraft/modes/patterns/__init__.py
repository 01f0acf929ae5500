"""The hierarchical translation memory of Vogel and Ney (2000): a cascade of transducers over a translation graph."""
