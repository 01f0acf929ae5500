"""The ways to translate a sentence. `interface.py` says what a mode is, and `names.py` lists them."""
