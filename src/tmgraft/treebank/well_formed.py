"""The well-formedness rules of Zhechev and Way (2008): one link a node, and the same dominance on both sides."""

import numpy as np

from tmgraft.core.arrays import Array

APART, INSIDE, AROUND, CLASH = 1, 2, 3, 0


def compatible(links: Array, others: Array) -> Array:
    """Whether each of the links is well formed together with each of the others. No link is so with itself."""
    source, target = _relations(links[:, :2], others[:, :2]), _relations(links[:, 2:], others[:, 2:])
    return (source == target) & (source != CLASH)


def _relations(spans: Array, others: Array) -> Array:
    start, stop, other_start, other_stop = spans[:, :1], spans[:, 1:], others[:, 0], others[:, 1]
    inside, around = (other_start <= start) & (stop <= other_stop), (start <= other_start) & (other_stop <= stop)
    apart = (stop <= other_start) | (other_stop <= start)
    return np.select([apart, inside == around, inside], np.array([APART, CLASH, INSIDE], np.int8), np.int8(AROUND))


def first_well_formed(links: Array) -> Array:
    """Which links remain if each in turn is kept when it is compatible with those kept before it."""
    kept = np.zeros(len(links), bool)
    for index, agrees in enumerate(compatible(links, links)):
        kept[index] = agrees[kept].all()
    return kept
