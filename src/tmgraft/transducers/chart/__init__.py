"""The chart search over a translation graph, which modes `stsg` and `patterns` share."""
