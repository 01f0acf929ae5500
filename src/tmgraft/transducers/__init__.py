"""The chart search and the cascade of transducers, which the modes `stsg` and `patterns` share."""
