"""Translations for the words that the memory lacks: from background text, or guessed from known forms and parts."""
