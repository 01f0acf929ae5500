"""Mode `hybrid`: phrase-based decoding, guided by the nearest stored pairs."""
