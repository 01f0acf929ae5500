"""The branches of a stored message, such as an ICU plural's or a help text's rows, as pairs of their own.

An input's branches are translated one by one, so this is how they find their matches, and how the models learn them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from tmgraft.formats.plurals import OTHER
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.syntax.constructs import Branch, LimitError
from tmgraft.text.syntax.parser import Parser
from tmgraft.text.syntax.templates import branch_segment

# No construct with branches is without one of these.
SIGNS = ("{", "--", "  ", "\t")


def with_branches(units: Iterable[Unit], counts: Counter[str]) -> Iterator[Unit]:
    """Each unit, and after it the pairs of its branches that have the same name on both sides."""
    for unit in units:
        yield unit
        if not any(sign in unit.source.text for sign in SIGNS) or not (sources := _branches(unit.source)):
            continue
        pairs = []
        for name, (branch, target) in _branches(unit.target).items():
            # A plural category that the source's language lacks translates its `other`.
            fallback = f"{name.rpartition(' ')[0]} {OTHER}" if branch.context else name
            source = (sources.get(name) or sources.get(fallback) or (branch, Segment("")))[1]
            if source.text.strip() and target.text.strip():
                pairs.append(Unit(source, target, unit.changed, branch.context))
        counts.update({"pairs added from the branches of messages": len(pairs)} if pairs else {})
        yield from with_branches(pairs, counts)


def _branches(segment: Segment) -> dict[str, tuple[Branch, Segment]]:
    """Those whose name is theirs alone."""
    try:
        constructs = Parser().parse(segment).constructs
    except LimitError:
        return {}
    found = [(one, part) for one in constructs for part in one.template if isinstance(part, Branch) and part.name]
    names = Counter(branch.name for _, branch in found)
    return {
        branch.name: (branch, branch_segment(segment, one, branch)) for one, branch in found if names[branch.name] == 1
    }
