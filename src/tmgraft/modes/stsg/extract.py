"""Cut linked tree pairs into rules (Kotzé et al. 2012, section 3.1)."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tmgraft.formats.trees.tree import UNLABELLED, Span, Tree, TreePair
from tmgraft.modes.stsg.shapes import Shape, shape_of
from tmgraft.modes.stsg.sides import Side, bag, phrase, site
from tmgraft.text.types import is_class_word


class Occurrence(NamedTuple):
    """One use of a rule. `sites` maps the start of each target site to the start of its source site."""

    node: int
    source: Side
    target: Side
    sites: dict[int, int]
    weight: float
    shape: Shape = ()


def extract_rules(pair: TreePair, max_words: int) -> Iterator[Occurrence]:
    """For each link its lexical rule, of up to `max_words` source words, and the rule cut at the links below it.

    A rule that would lose or invent a protected token is left out.
    """
    source, target = _Cutter(pair.source), _Cutter(pair.target)
    links = pair.graded_links()
    partners = {(first, last): (start, stop) for (first, last, start, stop), _, _ in links}
    for (first, last, start, stop), _, weight in links:
        node, twin = source.nodes[first, last], target.nodes[start, stop]
        found = []
        if last - first <= max_words:
            found.append(Occurrence(node, source.phrase(node), target.phrase(twin), {}, weight))
        inner = {
            span: ""
            for span, (low, high) in partners.items()
            if first <= span[0] and span[1] <= last and start <= low and high <= stop and high - low < stop - start
        }
        inner.pop((first, last), None)
        if inner:
            side = source.cut(node, inner)
            sites = [leaf for leaf in side.leaves if leaf.is_site]
            other = target.cut(twin, {partners[leaf[:2]]: str(number) for number, leaf in enumerate(sites, start=1)})
            if sum(leaf.is_site for leaf in other.leaves) == len(sites):
                places = {partners[leaf[:2]][0]: leaf.start for leaf in sites}
                found.append(Occurrence(node, side, other, places, weight, target.shape(twin, other)))
        yield from (one for one in found if _protected(one.source) == _protected(one.target))


def _protected(side: Side) -> list[str]:
    return sorted([leaf.symbol for leaf in side.leaves if not leaf.is_site and is_class_word(leaf.symbol)])


class _Cutter:
    def __init__(self, tree: Tree) -> None:
        self._tree, self._children = tree, tree.children()
        self._is_parsed = any(node.label != UNLABELLED for node in tree.nodes)
        self.nodes = {(node.start, node.stop): index for index, node in enumerate(tree.nodes)}

    def phrase(self, node: int) -> Side:
        return phrase(self._tree.nodes[node], self._tree.words)

    def cut(self, node: int, sites: Mapping[Span, str]) -> Side:
        """The subtree down to its words, or to the highest of the `sites`, which are written with their numbers."""
        own = self._tree.nodes[node]
        if (own.start, own.stop) in sites:
            return site(own, sites[own.start, own.stop])
        if not self._children[node]:
            return self.phrase(node)
        below = self._children[node]
        return bag(own, [self.cut(child, sites) for child in below], [self._tree.nodes[child].edge for child in below])

    def shape(self, node: int, side: Side) -> Shape:
        if not self._is_parsed:
            return ()
        return shape_of(self._tree, self._children, node, sorted(leaf[:2] for leaf in side.leaves))
