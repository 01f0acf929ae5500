"""The supervised node aligner and the high-recall rules of Kotzé et al. (2012)."""
