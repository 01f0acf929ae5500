"""A feed-forward joint model (Devlin et al. 2014): each target word, given those before it and the source round it."""
