"""Tags as words of the models, as in Zhechev and van Genabith (2010): each is a meta-tag, numbered by the tag map.

A meta-tag's token is empty. The models place it like any word, and it is taken out again before the text is restored.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

from tmgraft.formats.segment import Tag
from tmgraft.text.syntax.tag_content import tag_family
from tmgraft.text.types import CLASS_PREFIX, Draft, Prepared

META_PREFIX = f"{CLASS_PREFIX}tag-"
# With more tags than this the models see none, since the search grows with the square of the words.
MOST_META_TAGS = 100


def with_meta_words(bare: Prepared, homes: Sequence[int], numbers: Mapping[str, int]) -> Prepared:
    """`homes` has the number of tokens before each tag. A tag that the map lacks has the number 0."""
    tags = bare.segment.tags
    if not 0 < len(tags) <= MOST_META_TAGS:
        return bare
    codes = {tag.pair: tag.code for tag in tags if tag.kind == "open"}
    tokens, gaps, words = list(bare.tokens), list(bare.gaps), list(bare.words)
    for tag, home in reversed(list(zip(tags, accumulate(homes, max), strict=True))):
        number = numbers.get(tag_family(codes.get(tag.pair, tag.code)), 0)
        tokens.insert(home, "")
        words.insert(home, f"{META_PREFIX}{number}-{tag.kind}⟧")
        gaps.insert(home, "")
    places = _bare_places(words)
    kept = {position: bare.kept[place] for position, place in places.items() if place in bare.kept}
    return Prepared(bare.segment, tuple(tokens), tuple(gaps), tuple(words), kept, bare.signs, bare)


def without_meta_words(source: Prepared, draft: Draft) -> tuple[Prepared, Draft, list[tuple[Tag, int]]]:
    """Also gives the input's tags that the draft has, in its order, each with the number of words before it."""
    if not source.bare and not any(map(_is_meta, draft.words)):
        return source, draft, []
    inputs, outputs = _bare_places(source.words), _bare_places(draft.words)
    waiting = dict(zip((n for n in range(len(source.words)) if n not in inputs), source.segment.tags, strict=False))
    decoded, linked = [], set(draft.alignment)
    for position, word in enumerate(draft.words):
        if twins := [n for n in waiting if source.words[n] == word]:
            twin = next((n for n in twins if (n, position) in linked), twins[0])
            decoded.append((waiting.pop(twin), sum(n < position for n in outputs)))
    words, origins = [draft.words[n] for n in outputs], [draft.origins[n] for n in outputs]
    return source.bare or source, Draft(words, _bare_links(draft.alignment, inputs, outputs), origins), decoded


def bare_pair(
    source: Prepared, target: Prepared, links: Iterable[Sequence[int]]
) -> tuple[Prepared, Prepared, list[tuple[int, int]]]:
    if not source.bare and not target.bare:
        return source, target, [(i, j) for i, j in links]
    bare_links = _bare_links(links, _bare_places(source.words), _bare_places(target.words))
    return source.bare or source, target.bare or target, bare_links


def _is_meta(word: str) -> bool:
    return word.startswith(META_PREFIX)


def _bare_places(words: Sequence[str]) -> dict[int, int]:
    """Each ordinary word's position, with and without the meta-tags."""
    return {position: n for n, position in enumerate(n for n, word in enumerate(words) if not _is_meta(word))}


def _bare_links(
    links: Iterable[Sequence[int]], inputs: Mapping[int, int], outputs: Mapping[int, int]
) -> list[tuple[int, int]]:
    return [(inputs[i], outputs[j]) for i, j in links if i in inputs and j in outputs]
