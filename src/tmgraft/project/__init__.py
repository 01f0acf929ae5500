"""A repository's locale files: finding them, tmgraft.yaml, what is missing or stale, and filling it."""
