"""Word alignment, phrase and language models, decoding and tuning."""
