"""`python -m tmgraft` is the `tmgraft` command."""

from tmgraft.cli.main import program

program()
