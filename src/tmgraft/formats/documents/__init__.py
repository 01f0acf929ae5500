"""Files in one language, whose text is replaced by its translation."""

FORMATS = ("tmgraft.formats.documents.lines:Lines",)
