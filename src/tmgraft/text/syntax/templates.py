"""The parts of a construct that holds segments of its own."""

from tmgraft.formats.segment import Segment
from tmgraft.text.segments import is_well_nested, part_of, tags_between
from tmgraft.text.syntax.constructs import Branch, Construct


def branch_segment(original: Segment, construct: Construct, branch: Branch) -> Segment:
    """A tag at a branch's edge is its own, unless that is the edge of the whole construct too."""
    near, inside = tags_between(original, branch.start, branch.stop, True), tags_between(original, *construct[1:3])
    tags = range(max(near.start, inside.start), min(near.stop, inside.stop))
    return branch.unwrap(part_of(original, branch.start, branch.stop, tags))


def holds_its_tags(original: Segment, construct: Construct) -> bool:
    """Whether each tag is in a branch, and its partner in the same. Only then can branches be added and dropped."""
    branches = {part.start: part for part in construct.template if isinstance(part, Branch)}
    held = [branch_segment(original, construct, branch).tags for branch in branches.values()]
    return all(map(is_well_nested, held)) and sum(map(len, held)) == len(tags_between(original, *construct[1:3]))


def literal_segment(original: Segment, part: range | str) -> Segment:
    if isinstance(part, str):
        return Segment(part)
    return part_of(original, part.start, part.stop, tags_between(original, part.start, part.stop))
