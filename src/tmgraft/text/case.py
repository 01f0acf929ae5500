"""Letter case for output words, from a linear model over each word, its neighbours and the input words it renders."""

from collections.abc import Collection, Sequence
from zlib import crc32

from tmgraft.text.prepare import tag_gaps
from tmgraft.text.types import Prepared

LOWER, CAPITALISED, UPPER = 0, 1, 2
BUCKETS = 1 << 18


def case_of(token: str) -> int:
    return LOWER if not token[0].isupper() else UPPER if len(token) > 1 and token.isupper() else CAPITALISED


def has_case(word: str) -> bool:
    return word[0].islower()


def first_word(words: Sequence[str]) -> int:
    return next((position for position, word in enumerate(words) if word[0].isalpha()), -1)


def first_sources(size: int, alignment: Collection[tuple[int, int]]) -> list[int]:
    """The first input position that each output word is linked to, or -1."""
    sources = [-1] * size
    for source, target in sorted(alignment, reverse=True):
        sources[target] = source
    return sources


def case_features(
    source: Prepared, words: Sequence[str], sources: Sequence[int], opened: Collection[int], positions: Sequence[int]
) -> list[list[int]]:
    """Feature buckets for the words at `positions`. `opened` holds the output positions at which a tag opens."""
    source_first, first = first_word(source.words), first_word(words)
    if source_first >= 0 and case_of(source.tokens[source_first]) == LOWER:
        source_first = first = -1  # the input starts no sentence, so its first word is cased like any other
    tags = zip(source.segment.tags, tag_gaps(source), strict=True)
    # A tag may explain a capital. It is ignored on a lower-case word, which a memory may never show in one.
    small = {n for n, token in enumerate(source.tokens) if token[0].islower()}
    source_opened = {gap for tag, gap in tags if tag.kind == "open"} - small
    cases = [
        f"{case_of(token)}{'^' * (n == source_first)}{'<' * (n in source_opened)}" if token[0].isalpha() else "-"
        for n, token in enumerate(source.tokens)
    ] + ["?"]
    padded, rows = ["^", *words, "$"], []
    for position in positions:
        before, word, after = padded[position : position + 3]
        origin = sources[position]
        own, previous = cases[origin], cases[sources[position - 1]] if position else "^"
        earlier = cases[sources[position - 2]] if position > 1 else "^"
        place = "first " + cases[source_first] if position == first else f"{position in opened and origin not in small}"
        copied = origin >= 0 and source.words[origin] == word
        features = (
            f"p {place} {own} {copied}",
            f"w {word}",
            f"wo {word} {own}",
            f"wp {word} {place}",
            f"bw {before} {word}",
            f"wa {word} {after}",
            f"b {before} {own}",
            f"r {place} {own} {previous} {earlier} {cases[origin - 1] if origin > 0 else ''}",
            f"s {source.tokens[origin] if origin >= 0 else ''} {word}",
            f"e {word[-3:]}",
        )
        rows.append([crc32(feature.encode()) % BUCKETS for feature in features])
    return rows
