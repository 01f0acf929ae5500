"""The cascade of transducers for dates, numbers and names, which modes `hybrid` and `patterns` share."""
