"""Parsing and editing the XML that tools really export."""
