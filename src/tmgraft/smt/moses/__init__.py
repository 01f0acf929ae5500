"""The user's own GIZA++ and Moses in place of the built-in stages, and the export that stock Moses runs."""
