"""Only a public import path; the code is in `tmgraft.engine`."""
