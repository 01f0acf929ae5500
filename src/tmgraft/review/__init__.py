"""Jobs that a translator finishes in the editor: their rows, their store, and their drafting in the background."""
