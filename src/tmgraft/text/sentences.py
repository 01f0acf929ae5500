"""Cut a long paragraph into pieces that are decoded one at a time."""

from tmgraft.text.types import Prepared

BREAKS = (set(".!?。！？"), set(";:；："), set(",、，"))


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
