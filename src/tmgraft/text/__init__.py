"""Tags, tokenising, masking and case, and their inverses."""
