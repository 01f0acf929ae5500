"""One side of a rule: a horizontally complete piece of a tree, with the order of each node's children abstracted."""

from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import NamedTuple

from tmgraft.formats.trees.tree import UNLABELLED, Node
from tmgraft.transducers.chart.rules import label_symbol


class Leaf(NamedTuple):
    """A word, or a substitution site for the words `start:stop`."""

    start: int
    stop: int
    symbol: str
    is_site: bool


class Side(NamedTuple):
    """`text` is the same for every order of the children. `leaves` come in the order in which it names them."""

    text: str
    leaves: tuple[Leaf, ...]


def node_symbol(node: Node) -> str:
    """In capitals, so that it is unlike any model word."""
    return label_symbol(node.label.upper().lstrip("_") or UNLABELLED)


def site(node: Node, number: str = "") -> Side:
    symbol = node_symbol(node)
    return Side(symbol + number, (Leaf(node.start, node.stop, symbol, True),))


def phrase(node: Node, words: Sequence[str]) -> Side:
    """All of a node's words. They keep their order, as those of a lexical rule do."""
    leaves = tuple([Leaf(position, position + 1, words[position], False) for position in range(node.start, node.stop)])
    return Side(f'({node.label} "{" ".join(words[node.start : node.stop])}")', leaves)


def bag(node: Node, children: Iterable[Side], edges: Iterable[str]) -> Side:
    """`edges` lead to the children. Children that read the same stay in the order of the sentence."""
    ordered = sorted(
        Side(f"{edge}={child.text}", child.leaves) if edge else child
        for child, edge in zip(children, edges, strict=True)
    )
    text = " ".join([child.text for child in ordered])
    return Side(f"({node.label} {text})", tuple([leaf for child in ordered for leaf in child.leaves]))


def side_key(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="surrogatepass"), digest_size=8).digest())
