"""Names of files that another format must know not to claim."""

MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdown", ".mkd")
