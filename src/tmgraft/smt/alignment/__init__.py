"""Word alignment: one direction at a time, then symmetrised."""
