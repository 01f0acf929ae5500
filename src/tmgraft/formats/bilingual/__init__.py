"""Translation memories and the files to be translated: TMX, XLIFF, PO and tables."""
