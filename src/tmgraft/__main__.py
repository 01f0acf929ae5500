"""`python -m tmgraft` is the `tmgraft` command."""

from tmgraft.cli.main import main

raise SystemExit(main())
