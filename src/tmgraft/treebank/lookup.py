"""Find a parser's words in a lexicon, which is usually lowercased."""

from collections.abc import Sequence

from tmgraft.smt.lexicon import Lexicon
from tmgraft.smt.phrases.table import MISSING


def lexicon_words(source: Sequence[str], target: Sequence[str], lexicon: Lexicon) -> tuple[list[str], list[str]]:
    """Each word as it is if the lexicon has it so, and otherwise in lower case."""
    first, second = (
        [word.lower() if number == MISSING else word for word, number in zip(words, ids.tolist(), strict=True)]
        for words, ids in zip((source, target), lexicon.ids(source, target), strict=True)
    )
    return first, second
