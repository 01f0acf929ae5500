"""Bracketed trees, and the input and output formats of the original sub-tree aligner."""

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from tmgraft.core.errors import InputError
from tmgraft.formats.trees.tree import Node, Parse, Sentence, Tree, TreePair

TOKEN = re.compile(r"[()]|[^ \t\r\n()]+")
WORD = re.compile(r"[^ \t]+")
# In a tokenised string a bracket stands between spaces, so it neither opens a label nor closes two nodes.
TREE = re.compile(r"\A\s*\((?:[^\s()]+[\s(]|\s*\([^\s(])|[^\s()]\)\)+\s*\Z")
TAG_THEN_WORD = re.compile(r"\(([^\s()]+) ([^\s()]+)\)")
DOUBLY_BRACKETED = re.compile(r"\(\(([^\s()][^()]*)\)\)")
EMPTY_ELEMENT = re.compile(r"\(-NONE-\s[^()]*\)")
# As in NP@nsubj, which is an NP with that relation to its parent.
EDGE_MARK = "@"
BRACKET_MASKS = str.maketrans("()", "﹙﹚")

# A line of a file, and its place.
Line = tuple[str, str]

logger = logging.getLogger(__name__)


def read_tree(text: str, place: str) -> Tree:
    """Nodes are named 1, 2, ... in the order that they open. The Penn Treebank's empty elements are left out."""
    words, nodes = _read_nodes(EMPTY_ELEMENT.sub("", text), place)
    return Tree.from_nodes(words, map(_with_edge, nodes))


def _with_edge(node: Node) -> Node:
    label, _, edge = node.label.rpartition(EDGE_MARK)
    return node._replace(label=label, edge=edge) if label and edge else node


def _read_nodes(text: str, place: str) -> tuple[list[str], list[Node]]:
    words: list[str] = []
    nodes: list[Node] = []
    unclosed: list[int] = []
    tokens = TOKEN.findall(text)
    for index, token in enumerate(tokens):
        if not unclosed and (nodes or token != "("):
            raise InputError(f"{place}: unbalanced tree; {token!r} stands outside its brackets. Correct the brackets.")
        if token == "(":
            unclosed.append(len(nodes))
            nodes.append(Node(len(words), 0, "ROOT", str(len(nodes) + 1)))
        elif token == ")":
            node = unclosed.pop()
            nodes[node] = nodes[node]._replace(stop=len(words))
        elif tokens[index - 1] == "(":
            nodes[-1] = nodes[-1]._replace(label=token)
        else:
            words.append(token)
    if unclosed:
        raise InputError(
            f"{place}: unbalanced tree; it lacks {len(unclosed)} closing bracket(s). Correct the brackets."
        )
    if not words:
        raise InputError(f"{place}: the tree has no words. Parse the sentence again, or give it as plain words.")
    return words, [node for node in nodes if node.stop > node.start]


def read_sentence(text: str, place: str) -> Sentence:
    """A tree, plain words, or a tagged string: `(DT the) (NN door)`, or the original's `((the DT)) ((door NN))`."""
    if (units := DOUBLY_BRACKETED.findall(text)) and not DOUBLY_BRACKETED.sub("", text).strip():
        fields = [unit.split() for unit in units]
        if min(map(len, fields)) == 1:
            return Sentence(tuple(map(" ".join, fields)))
        return Sentence(tuple(" ".join(unit[:-1]) for unit in fields), None, tuple(unit[-1] for unit in fields))
    if len(tagged := TAG_THEN_WORD.findall(text)) > 1 and not TAG_THEN_WORD.sub("", text).strip():
        return Sentence(tuple(word for _, word in tagged), None, tuple(tag for tag, _ in tagged))
    return Sentence.of(read_tree(text, place)) if TREE.search(text) else Sentence(tuple(WORD.findall(text)))


def read_sentences(lines: Iterable[str], name: str) -> Iterator[Parse]:
    """One sentence a line, except that an open tree goes on over indented lines."""
    for block in _blocks(lines, name):
        text, place = block[0]
        for line, own_place in block[1:]:
            if line[0].isspace() and text.count("(") > text.count(")"):
                text += line
            else:
                yield Parse(read_sentence(text, place), place)
                text, place = line, own_place
        yield Parse(read_sentence(text, place), place)


def read_sentence_pairs(lines: Iterable[str], name: str) -> Iterator[tuple[Parse, Parse]]:
    for block in _blocks(lines, name):
        if len(block) != 2:
            raise InputError(f"{block[0][1]}: expected a source line, a target line and then a blank line.")
        source, target = (Parse(read_sentence(text, place), place) for text, place in block)
        yield source, target


def read_linked_pairs(lines: Iterable[str], name: str) -> Iterator[TreePair]:
    """Read what `write_tree_pair` writes."""
    for block in _blocks(lines, name):
        if len(block) not in (2, 3):
            raise InputError(f"{block[0][1]}: expected two trees, a line of links and then a blank line.")
        (source, sources), (target, targets) = _read_numbered(*block[0]), _read_numbered(*block[1])
        names = block[2][0].split() if len(block) == 3 else []
        if len(names) % 2:
            logger.warning("%s: the last node number has no partner, and is left out", block[2][1])
        try:
            links = {sources[s][:2] + targets[t][:2] for s, t in zip(names[::2], names[1::2], strict=False)}
        except KeyError:
            raise InputError(f"{block[2][1]}: expected pairs of node numbers from the two trees above.") from None
        yield TreePair(source, target, np.array(sorted(links), np.int32).reshape(-1, 4))


def _read_numbered(text: str, place: str) -> tuple[Tree, dict[str, Node]]:
    words, nodes = _read_nodes(text, place)
    named: dict[str, Node] = {}
    for node in nodes:
        label, _, name = node.label.rpartition("-")
        if not label or not name or name in named:
            raise InputError(f"{place}: the label {node.label!r} must end in a number of its own, as NP-3 does.")
        named[name] = _with_edge(node._replace(label=label, name=name))
    return Tree.from_nodes(words, named.values()), named


def _blocks(lines: Iterable[str], name: str) -> Iterator[list[Line]]:
    """Runs of lines between blank lines."""
    block: list[Line] = []
    for number, line in enumerate(chain(lines, [""]), start=1):
        if line.strip():
            block.append((line, f"{name}, line {number}"))
        elif block:
            yield block
            block = []


def write_tree(tree: Tree) -> str:
    parts: list[str] = []
    stops: list[int] = []
    for node in tree.nodes:
        label = node.label + EDGE_MARK + node.edge if node.edge else node.label
        parts.append(f"({_masked(label)}-{node.name} ")
        stops.append(node.stop)
        if node.stop - node.start == 1:
            parts.append(_masked(tree.words[node.start]))
            while stops and stops[-1] == node.stop:
                parts.append(")")
                stops.pop()
    return "".join(parts)


def _masked(text: str) -> str:
    return ("_".join(text.split()) or "_").translate(BRACKET_MASKS)


def write_tree_pair(pair: TreePair) -> str:
    sources, targets = ({node[:2]: node.name for node in tree.nodes} for tree in (pair.source, pair.target))
    links = [(sources[a, b], targets[c, d]) for a, b, c, d in pair.links.tolist()]
    names = "".join(f"{source} {target} " for source, target in sorted(links, key=lambda link: (len(link[0]), link)))
    return f"{write_tree(pair.source)}\n{write_tree(pair.target)}\n{names}\n\n"
