"""The inner nodes of a rule's target side, by which the target model scores its order and offers others."""

from collections.abc import Iterator, Sequence

from tmgraft.formats.trees.tree import Tree
from tmgraft.modes.stsg.orders import Child, OrderCounts, OrderModel, is_modelled

# A child's edge and label, and the rule's target items `first:stop` that it covers.
Place = tuple[str, str, int, int]
# Each inner node's label and children, as they are written.
Shape = tuple[tuple[str, tuple[Place, ...]], ...]


def shape_of(tree: Tree, children: Sequence[Sequence[int]], root: int, items: Sequence[tuple[int, int]]) -> Shape:
    """`items` are the sorted spans of the side's words and sites."""
    firsts = {start: number for number, (start, _) in enumerate(items)} | {items[-1][1]: len(items)}
    nodes, waiting = [], [root]
    while waiting:
        node = tree.nodes[index := waiting.pop()]
        if firsts[node.stop] - firsts[node.start] > 1:
            below = (tree.nodes[child] for child in children[index])
            places = tuple((one.edge, one.label, firsts[one.start], firsts[one.stop]) for one in below)
            nodes += [(node.label, places)] * is_modelled(places)
            waiting += children[index]
    return tuple(nodes)


def other_shapes(shape: Shape, size: int, counts: OrderCounts) -> Iterator[tuple[list[int], Shape]]:
    """With the children of one node in another order: the old place of each of the `size` items, and the new shape."""
    for label, places in shape:
        for order in counts.other_orders(label, tuple(Child(*place[:2]) for place in places)):
            inside = [item for child in order for item in range(*places[child][2:])]
            items = [*range(places[0][2]), *inside, *range(places[-1][3], size)]
            yield items, tuple((name, _moved(own, items)) for name, own in shape)


def _moved(places: Sequence[Place], items: list[int]) -> tuple[Place, ...]:
    firsts = (min(map(items.index, range(first, stop))) for _, _, first, stop in places)
    moved = ((*place[:2], first, first + place[3] - place[2]) for place, first in zip(places, firsts, strict=True))
    return tuple(sorted(moved, key=lambda place: place[2]))


def shape_score(model: OrderModel, shape: Shape, words: Sequence[str]) -> float:
    """`words` has each item's word, and is empty for an item of several."""
    return sum(
        model.score(label, tuple([Child(edge, name, words[a] if b == a + 1 else "") for edge, name, a, b in places]))
        for label, places in shape
    )
