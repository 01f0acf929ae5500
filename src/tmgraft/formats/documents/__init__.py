"""Files in one language, whose text is replaced by its translation."""

MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdown", ".mkd")
FORMATS = (
    "tmgraft.formats.documents.word:Word",
    "tmgraft.formats.documents.html:Html",
    "tmgraft.formats.documents.markdown:Markdown",
    "tmgraft.formats.documents.unreadable:Unreadable",
    "tmgraft.formats.documents.lines:Lines",
)
