"""Finding, decoding, checksumming and safely writing files, whatever their format."""
