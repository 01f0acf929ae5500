"""The tokens that metrics count. They owe nothing to the engine's tokeniser, so scores compare across systems."""

from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from tmgraft.core.languages import primary_language

SCORED_BY_CHARACTER = {"ja", "zh", "yue", "th", "lo", "km", "my"}

_tokenise = Tokenizer13a()


def fold_spaces(text: str) -> str:
    return " ".join(text.split())


def fold_typography(text: str) -> str:
    """Apostrophe shapes and kinds of space do not count."""
    return fold_spaces(text.replace("’", "'"))


def scoring_words(text: str, language: str, cased: bool = False) -> list[str]:
    """The `13a` tokens of WMT, or characters in a language that is written without spaces."""
    text = fold_typography(text if cased else text.lower())
    if is_scored_by_character(language):
        return list(text.replace(" ", ""))
    # No rule of 13a looks across a space, so words can be split one at a time, and most need no splitting.
    return [token for word in text.split() for token in ((word,) if word.isalnum() else _tokenise(word).split())]


def edit_words(text: str, language: str) -> list[str]:
    """TER's tokens: by convention, punctuation stays with its word."""
    return scoring_words(text, language) if is_scored_by_character(language) else fold_typography(text).lower().split()


def is_scored_by_character(language: str) -> bool:
    return primary_language(language) in SCORED_BY_CHARACTER
