"""The settings: their schema and defaults, users' overrides, and sweeps."""
