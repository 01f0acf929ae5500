"""One entry for each value of --mode, and the registry that finds them."""
