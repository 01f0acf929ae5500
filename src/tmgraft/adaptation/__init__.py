"""Learn without a rebuild: from corrections and other new pairs, and by guessing at unknown words."""
