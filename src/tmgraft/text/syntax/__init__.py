"""The syntaxes inside strings. Each is a module that finds its constructs; `parser.py` lifts them out of the text."""
