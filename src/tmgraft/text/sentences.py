"""Cut paragraphs into sentences, or into pieces that are decoded one at a time."""

import regex

from tmgraft.text.types import Prepared

BREAKS = (set(".!?。！？"), set(";:；："), set(",、，"))
# A full stop after an initial or a short title, as in "J. Smith" or "Mrs. Smith", ends no sentence.
SENTENCE_END = regex.compile(
    r"(?<=[.!?][\"”’»)]?)(?<!(?:^|[\s.(])(?:\p{L}|\p{Lu}\p{Ll}{1,2})\.)[ \t]+(?=[\"“„«¿¡]?\s?[\p{Lu}\p{Lo}])"
    r"|(?<=[。！？])(?![」』）])"
)


def sentences_of(paragraph: str) -> list[str]:
    return [sentence.strip() for sentence in SENTENCE_END.split(paragraph) if sentence.strip()]


def split(prepared: Prepared, max_words: int) -> list[tuple[int, int]]:
    """Spans of at most `max_words` that end a sentence if they can, else a clause."""
    words, spans, start = prepared.words, [], 0
    while len(words) - start > max_words:
        window = range(start + 3, start + max_words + 1)
        stop = next((n for n in window if words[n - 1] in BREAKS[0] and not prepared.tokens[n].islower()), None)
        for signs in BREAKS[1:]:
            stop = stop or next((n for n in reversed(window) if words[n - 1] in signs), None)
        spans.append((start, stop or start + max_words))
        start = spans[-1][1]
    return [*spans, (start, len(words))]
