"""Bracketed trees, and the input and output formats of the original sub-tree aligner."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tmgraft.errors import InputError
from tmgraft.formats.tree import Node, Tree, TreePair

TOKEN = re.compile(r"[()]|[^ \t\r\n()]+")
TREE_START = re.compile(r"\s*\((?:[^\s()]+[\s(]|\s*\()")
SAFE = str.maketrans("() ", "﹙﹚_")


class Sentence(NamedTuple):
    """One side of the aligner's input: a tree, or words that may have part-of-speech tags."""

    words: tuple[str, ...]
    tree: Tree | None = None
    tags: tuple[str, ...] = ()


def read_tree(text: str, place: str, numbered: bool = False) -> Tree:
    """Nodes are named 1, 2, ... in the order that they open, or, if `numbered`, by the `-ID` that ends each label."""
    words: list[str] = []
    nodes: list[Node] = []
    unclosed, tokens = [], TOKEN.findall(text)
    for index, token in enumerate(tokens):
        if nodes and not unclosed:
            raise InputError(f"{place}: unbalanced tree; {token!r} stands after its last bracket. Give one tree.")
        if token == "(":
            unclosed.append(len(nodes))
            nodes.append(Node(len(words), 0, "ROOT", str(len(nodes) + 1)))
        elif not unclosed:
            raise InputError(f"{place}: expected a bracketed tree, found {token!r}.")
        elif token == ")":
            node = unclosed.pop()
            nodes[node] = nodes[node]._replace(stop=len(words))
        elif tokens[index - 1] == "(":
            label, _, name = token.rpartition("-") if numbered else (token, "", nodes[-1].name)
            nodes[-1] = nodes[-1]._replace(label=label, name=name)
        else:
            words.append(token)
    if unclosed or not words:
        raise InputError(
            f"{place}: unbalanced tree; {len(unclosed)} bracket(s) stay open."
            if unclosed
            else f"{place}: the tree has no words."
        )
    return Tree.from_nodes(words, (node for node in nodes if node.stop > node.start))


def read_sentence(line: str, place: str) -> Sentence:
    """A tree, a tagged string `(DT the) (NN door)`, or plain words."""
    tagged = re.findall(r"\(([^\s()]+) ([^\s()]+)\)", line)
    if len(tagged) > 1 and not re.sub(r"\([^\s()]+ [^\s()]+\)", "", line).strip():
        return Sentence(tuple(word for _, word in tagged), None, tuple(tag for tag, _ in tagged))
    if TREE_START.match(line):
        tree = read_tree(line, place)
        return Sentence(tree.words, tree)
    return Sentence(tuple(re.findall(r"[^ \t]+", line)))


def read_blocks(lines: Iterable[str], name: str, sizes: tuple[int, ...]) -> Iterator[list[tuple[str, str]]]:
    """Runs of lines between blank lines, each line with its place."""
    block: list[tuple[str, str]] = []
    for number, line in enumerate([*lines, ""], start=1):
        if line.strip():
            block.append((line, f"{name}, line {number}"))
        elif block and len(block) not in sizes:
            raise InputError(f"{block[0][1]}: expected a source line, a target line and then a blank line.")
        elif block:
            yield block
            block = []


def read_sentence_pairs(lines: Iterable[str], name: str) -> Iterator[tuple[Sentence, Sentence]]:
    for source, target in read_blocks(lines, name, (2,)):
        yield read_sentence(*source), read_sentence(*target)


def write_tree(tree: Tree) -> str:
    parts: list[str] = []
    stops: list[int] = []
    for node in tree.nodes:
        parts.append(f"({node.label.translate(SAFE)}-{node.name} ")
        stops.append(node.stop)
        if node.stop - node.start == 1:
            parts.append(tree.words[node.start].translate(SAFE))
            while stops and stops[-1] == node.stop:
                parts.append(")")
                stops.pop()
    return "".join(parts)


def write_tree_pair(pair: TreePair) -> str:
    sources, targets = ({node[:2]: node.name for node in tree.nodes} for tree in (pair.source, pair.target))
    links = [(sources[a, b], targets[c, d]) for a, b, c, d in pair.links.tolist()]
    names = "".join(f"{source} {target} " for source, target in sorted(links, key=lambda link: (len(link[0]), link)))
    return f"{write_tree(pair.source)}\n{write_tree(pair.target)}\n{names}\n\n"
