"""Use a stored translation as it stands, for an input that is, or is like, its source."""

from collections.abc import Callable, Sequence

from rapidfuzz.distance import Levenshtein

from tmgraft.formats.segment import Tag
from tmgraft.text.markup import ESCAPED, tag_type
from tmgraft.text.protected import anchor_links
from tmgraft.text.types import Draft, Origin, Prepared


def stored_draft(
    source: Prepared, match_source: Prepared, match_target: Prepared, alignment: Sequence[Sequence[int]]
) -> Draft:
    """The stored translation as a draft. Without a word alignment for the match, words are linked by position."""
    links = [(link[0], link[1]) for link in alignment] or _guessed_links(match_source, match_target)
    inputs: dict[int, int] = {}
    for step in Levenshtein.opcodes(match_source.words, source.words):
        inputs.update(zip(range(step.src_start, step.src_end), range(step.dest_start, step.dest_end), strict=False))
    origins: list[Origin | None] = [Origin(match_target, position) for position in range(len(match_target.words))]
    return Draft(list(match_target.words), [(inputs[i], j) for i, j in links if i in inputs], origins)


def _guessed_links(source: Prepared, target: Prepared) -> list[tuple[int, int]]:
    links = anchor_links(source, target)
    free_sources = sorted(set(range(len(source.words))).difference(i for i, _ in links))
    free_targets = sorted(set(range(len(target.words))).difference(j for _, j in links))
    scale = len(free_sources) / max(len(free_targets), 1)
    return links + [(free_sources[int(n * scale)], j) for n, j in enumerate(free_targets) if free_sources]


def stored_tags(source: Prepared, match_source: Prepared, match_target: Prepared) -> tuple[Tag, ...] | None:
    """The input's tags at the places that the translator chose, if the match has one for each."""
    ours, theirs = source.segment.tags, match_source.segment.tags
    if [tag[:2] for tag in ours] != [tag[:2] for tag in theirs] or len(match_target.segment.tags) != len(ours):
        return None
    twins = _twins(theirs, match_target.segment.tags)
    closings = {tag.pair: tag for tag in ours if tag.kind == "close"}
    tags: list[Tag] = []
    unclosed: list[tuple[int, int]] = []  # the number of each pair in the stored translation, and in the input
    for index, stored in enumerate(match_target.segment.tags):
        if stored.kind == "close" and unclosed and unclosed[-1][0] == stored.pair and unclosed[-1][1] in closings:
            own = closings[unclosed.pop()[1]]
        elif index in twins:
            own = ours[twins[index]]
            if own.code == theirs[twins[index]].code and tag_type(own.code) == tag_type(stored.code):
                own = own._replace(code=stored.code)  # the translator's wording of an attribute
            if stored.kind == "open":
                unclosed.append((stored.pair, own.pair))
        else:
            return None
        tags.append(own._replace(offset=stored.offset))
    return tuple(tags)


def _twins(sources: Sequence[Tag], targets: Sequence[Tag]) -> dict[int, int]:
    """The source tag for each opening or lone tag of a stored translation: by key and code, by either, or by order."""
    identities: tuple[Callable[[Tag], object], ...] = (
        lambda tag: (tag.key, tag_type(tag.code)),
        lambda tag: tag.key if tag.key not in ("", ESCAPED) else object(),
        lambda tag: tag_type(tag.code),
        lambda tag: None,
    )
    twins: dict[int, int] = {}
    for identity in identities:
        free: dict[object, list[int]] = {}
        for index in sorted(set(range(len(sources))).difference(twins.values())):
            free.setdefault((sources[index].kind, identity(sources[index])), []).append(index)
        for index, tag in enumerate(targets):
            if tag.kind != "close" and index not in twins and (candidates := free.get((tag.kind, identity(tag)))):
                twins[index] = candidates.pop(0)
    return twins
