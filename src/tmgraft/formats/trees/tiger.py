"""Read and write TIGER-XML."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lxml import etree

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader
from tmgraft.core.files.sources import Source
from tmgraft.formats.trees.constituents import is_punctuation, main_span, numbered_tree
from tmgraft.formats.trees.tree import UNLABELLED, Node, Span, Tree
from tmgraft.formats.xml.parsing import PARSER_OPTIONS, escape_attribute, repaired_chunks, syntax_error

NO_EDGE_LABEL = "--"


class Graph(NamedTuple):
    """One sentence, and the span of each node by the id that the file gave it."""

    tree: Tree
    place: str
    spans: dict[str, Span]


def read_elements(source: Source, *names: str) -> Iterator[etree._Element]:
    """Stream the named elements. Each is emptied when the next is asked for."""
    parser = etree.XMLPullParser(tag=[f"{{*}}{name}" for name in names], **PARSER_OPTIONS)
    try:
        for chunk in repaired_chunks(TextReader(source), source.name, Counter()):
            parser.feed(chunk)
            for _, element in parser.read_events():
                yield element
                element.clear()
        parser.close()
    except etree.XMLSyntaxError as error:
        raise syntax_error(source.name, error) from None


def read_tiger(source: Source) -> Iterator[Graph]:
    """Secondary edges are left out, and a discontinuous constituent keeps its longest part."""
    for sentence in read_elements(source, "s"):
        yield _read_graph(sentence, f"{source.name}, line {sentence.sourceline}")


def _read_graph(sentence: etree._Element, place: str) -> Graph:
    terminals, phrases = sentence.findall(".//{*}t"), sentence.findall(".//{*}nt")
    words = [terminal.get("word", "").strip() for terminal in terminals]
    if not words or not all(words):
        raise InputError(f"{place}: a word is missing. The sentence needs <t> elements, each with a `word`.")
    labels = {node.get("id", ""): node.get("cat") or UNLABELLED for node in phrases}
    labels |= {node.get("id", ""): node.get("pos") or UNLABELLED for node in terminals}
    if len(labels) < len(terminals) + len(phrases):
        raise InputError(f"{place}: two nodes have the same id. Give each its own.")
    parents, edges = _read_edges(phrases, labels, place)
    covered: dict[str, set[int]] = {}
    depths, loose = {}, set()
    for position, terminal in enumerate(terminals):
        line = [terminal.get("id", "")]
        while line[-1] in parents:
            line.append(parents[line[-1]])
            if len(line) > len(labels):
                raise InputError(f"{place}: the edges from {line[-1]!r} lead round in a circle. Correct them.")
        for depth, name in enumerate(reversed(line)):
            covered.setdefault(name, set()).add(position)
            depths[name] = depth
        # Many treebanks hang all punctuation from the root, or from nothing.
        if len(line) <= 2 and is_punctuation(words[position]):
            loose.add(position)
    spans = {name: main_span(covered[name], loose=loose) for name in sorted(covered, key=depths.__getitem__)}
    nodes = ((span, labels[name], edges.get(name, "")) for name, span in spans.items())
    return Graph(numbered_tree(words, nodes), place, spans)


def _read_edges(
    phrases: list[etree._Element], labels: dict[str, str], place: str
) -> tuple[dict[str, str], dict[str, str]]:
    """Each node's parent, and the label of the edge from that."""
    parents: dict[str, str] = {}
    edges: dict[str, str] = {}
    for phrase in phrases:
        for edge in phrase.iterfind("{*}edge"):
            child, label = edge.get("idref"), edge.get("label", "").strip()
            if child not in labels or child in parents:
                fault = "has two parents" if child in parents else "is not in the sentence"
                raise InputError(f"{place}: the node {child!r} {fault}. Correct the edge to it.")
            parents[child] = phrase.get("id", "")
            edges[child] = "" if label == NO_EDGE_LABEL else label
    return parents, edges


def node_id(sentence: int, node: Node) -> str:
    return f"s{sentence}_{node.name}"


def tiger_lines(trees: Sequence[Tree], corpus: str) -> Iterator[str]:
    """Sentences are numbered from 1."""
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<corpus id="{escape_attribute(corpus)}">'
    labels = {(node.stop - node.start == 1, node.label) for tree in trees for node in tree.nodes}
    yield from _header_lines(labels, {_edge_label(node) for tree in trees for node in tree.nodes})
    yield "<body>"
    for number, tree in enumerate(trees, start=1):
        yield from _sentence_lines(number, tree)
    yield "</body>\n</corpus>"


def _edge_label(node: Node) -> str:
    return escape_attribute(node.edge or NO_EDGE_LABEL)


def _header_lines(labels: set[tuple[bool, str]], edges: set[str]) -> Iterator[str]:
    yield '<head>\n<annotation>\n<feature name="word" domain="T"/>'
    for name, domain in (("pos", "T"), ("cat", "NT")):
        values = sorted(label for is_terminal, label in labels if is_terminal == (domain == "T"))
        yield f'<feature name="{name}" domain="{domain}">'
        yield from (f'  <value name="{escape_attribute(value)}"/>' for value in values)
        yield "</feature>"
    yield "<edgelabel>"
    yield from (f'  <value name="{edge}"/>' for edge in sorted(edges))
    yield "</edgelabel>\n</annotation>\n</head>"


def _sentence_lines(number: int, tree: Tree) -> Iterator[str]:
    ids = [node_id(number, node) for node in tree.nodes]
    terminals, phrases = [], []
    for name, node, children in zip(ids, tree.nodes, tree.children(), strict=True):
        label = escape_attribute(node.label)
        if children:
            edges = "".join(
                f'<edge label="{_edge_label(tree.nodes[child])}" idref="{ids[child]}"/>' for child in children
            )
            phrases.append(f'  <nt id="{name}" cat="{label}">{edges}</nt>')
        else:
            terminals.append(f'  <t id="{name}" word="{escape_attribute(tree.words[node.start])}" pos="{label}"/>')
    yield f'<s id="s{number}">\n<graph root="{ids[0]}">'
    yield from ("<terminals>", *terminals, "</terminals>", "<nonterminals>", *phrases, "</nonterminals>")
    yield "</graph>\n</s>"
