"""Cut paragraphs into sentences, or into pieces that are decoded one at a time."""

from collections.abc import Collection
from functools import cache

import regex

from tmgraft.core.languages import primary_language
from tmgraft.text.types import Prepared

SENTENCE_ENDS, CLAUSE_ENDS = set(".!?。！？"), (set(";:；："), set(",、，"))
# A shorter piece is more likely a list's number than a sentence.
FEWEST_WORDS = 3
# A full stop after an initial or a short title, as in "J. Smith" or "Mrs. Smith", ends no sentence.
SENTENCE_END = regex.compile(
    r"(?<=[.!?][\"”’»)]?)(?<!(?:^|[\s.(])(?:\p{L}|\p{Lu}\p{Ll}{1,2})\.)[ \t]+(?=[\"“„«¿¡]?\s?[\p{Lu}\p{Lo}])"
    r"|(?<=[。！？])(?![」』）])"
)
WORD_BEFORE_STOP = regex.compile(r"(?r)([\w.-]+)\.")


@cache
def abbreviations_of(language: str) -> frozenset[str]:
    """Moses's non-breaking prefixes: the words after which a full stop ends no sentence.

    Single letters and numbers are left out, since software's sentences often end in one, as in "Press Ctrl+S."
    """
    from sacremoses.corpus import NonbreakingPrefixes  # slow to import; an engine has its own copy of the list

    prefixes, code = NonbreakingPrefixes(), primary_language(language)
    words = prefixes.words(code) if code in prefixes.available_langs else ()
    return frozenset(word for word in words if len(word) > 1 and not word.isdigit() and "#" not in word)


def sentences_of(paragraph: str, abbreviations: Collection[str] = ()) -> list[str]:
    sentences, start = [], 0
    for end in SENTENCE_END.finditer(paragraph):
        last_word = WORD_BEFORE_STOP.match(paragraph, start, end.start())
        if not (last_word and last_word[1] in abbreviations):
            sentences.append(paragraph[start : end.start()])
            start = end.end()
    return [sentence.strip() for sentence in (*sentences, paragraph[start:]) if sentence.strip()]


def split(prepared: Prepared, max_words: int, abbreviations: Collection[str] = ()) -> list[tuple[int, int]]:
    """Spans of at most `max_words` that end a sentence if they can, else a clause."""
    words, tokens, spans, start = prepared.words, prepared.tokens, [], 0

    def ends_sentence(stop: int) -> bool:
        is_abbreviation = words[stop - 1] == "." and tokens[stop - 2] in abbreviations
        return words[stop - 1] in SENTENCE_ENDS and not tokens[stop].islower() and not is_abbreviation

    while len(words) - start > max_words:
        window = range(start + FEWEST_WORDS, start + max_words + 1)
        stop = next(filter(ends_sentence, window), None)
        for signs in CLAUSE_ENDS:
            stop = stop or next((n for n in reversed(window) if words[n - 1] in signs), None)
        spans.append((start, stop or start + max_words))
        start = spans[-1][1]
    return [*spans, (start, len(words))]
