"""The commands of the `tmgraft` program."""
