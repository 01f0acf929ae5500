"""Use a stored translation as it stands, for an input that is, or is like, its source."""

from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from tmgraft.formats.segment import Tag
from tmgraft.text.markup import tag_type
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
    free_sources = [n for n in range(len(source.words)) if all(n != i for i, _ in links)]
    free_targets = [n for n in range(len(target.words)) if all(n != j for _, j in links)]
    scale = len(free_sources) / max(len(free_targets), 1)
    return links + [(free_sources[int(n * scale)], j) for n, j in enumerate(free_targets) if free_sources]


def stored_tags(source: Prepared, match_source: Prepared, match_target: Prepared) -> tuple[Tag, ...] | None:
    """The input's tags at the places that the translator chose, if the match has one for each."""
    ours, theirs = source.segment.tags, match_source.segment.tags
    if [tag[:2] for tag in ours] != [tag[:2] for tag in theirs] or len(match_target.segment.tags) != len(ours):
        return None
    twins: dict[int, int] = {}
    targets = match_target.segment.tags
    tests = (
        lambda a, b: a.key == b.key and tag_type(a.code) == tag_type(b.code),
        lambda a, b: a.key == b.key,
        lambda a, b: tag_type(a.code) == tag_type(b.code),
        lambda a, b: True,
    )
    for same in tests:
        for index, tag in enumerate(targets):
            if tag.kind != "close" and index not in twins:
                free = (n for n, other in enumerate(theirs) if other.kind == tag.kind and n not in twins.values())
                if (twin := next((n for n in free if same(theirs[n], tag)), None)) is not None:
                    twins[index] = twin
    closings = {tag.pair: tag for tag in ours if tag.kind == "close"}
    pairs = {targets[index].pair: ours[twin].pair for index, twin in twins.items()}
    result, unclosed = [], []
    for index, tag in enumerate(targets):
        own = (
            closings.get(pairs.get(tag.pair, -1))
            if tag.kind == "close"
            else ours[twins[index]]
            if index in twins
            else None
        )
        if own is None or (own.kind == "close" and (not unclosed or unclosed.pop() != own.pair)):
            return None
        unclosed += [own.pair] * (own.kind == "open")
        result.append(own._replace(offset=tag.offset))
    return tuple(result)
