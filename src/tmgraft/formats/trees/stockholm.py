"""The link files of the Stockholm TreeAligner, which join the nodes of two TIGER-XML files."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import Source
from tmgraft.formats.trees.tiger import node_id, read_elements, read_tiger
from tmgraft.formats.trees.tree import Span, Tree, TreePair
from tmgraft.formats.xml.parsing import escape_attribute

GOOD, FUZZY = "good", "fuzzy"
SIDES = ("source", "target")


def read_stockholm(links: Source, source: Source, target: Source) -> list[TreePair]:
    """The sentence pairs that have links. A link that is not good counts as fuzzy."""
    (source_trees, source_nodes), (target_trees, target_nodes) = _read_side(source), _read_side(target)
    order = _treebank_order(links, target)
    found: dict[tuple[int, int], dict[tuple[int, ...], bool]] = defaultdict(dict)
    for link in read_elements(links, "align"):
        ends = {node.get("treebank_id"): node.get("node_id") for node in link.iterfind("{*}node")}
        first, second = (ends.get(treebank, "") for treebank in order)
        for name, nodes, file in ((first, source_nodes, source), (second, target_nodes, target)):
            if name not in nodes:
                raise InputError(
                    f"{links.name}, line {link.sourceline}: {file.name} has no node {name!r} that covers a word. "
                    "Give the link file, then the source trees, then the target trees."
                )
        (source_row, source_span), (target_row, target_span) = source_nodes[first], target_nodes[second]
        own, spans = found[source_row, target_row], source_span + target_span
        own[spans] = own.get(spans, True) and link.get("type", GOOD) != GOOD
    return [
        TreePair(source_trees[first], target_trees[second], np.array(list(own), np.int32), tuple(own.values()))
        for (first, second), own in sorted(found.items())
    ]


def _read_side(source: Source) -> tuple[list[Tree], dict[str, tuple[int, Span]]]:
    graphs = list(read_tiger(source))
    nodes = {name: (row, span) for row, graph in enumerate(graphs) for name, span in graph.spans.items()}
    return [graph.tree for graph in graphs], nodes


def _treebank_order(links: Source, target: Source) -> list[str]:
    """The ids of the source and the target treebank: in the header's order, unless its file names say otherwise."""
    treebanks = [(one.get("id"), one.get("filename", "")) for one in read_elements(links, "treebank")]
    if len(treebanks) != len(SIDES):
        raise InputError(f"{links.name} names {len(treebanks)} treebanks. Give a Stockholm TreeAligner file with two.")
    target_file = _file_name(target.name)
    return [name for name, file in sorted(treebanks, key=lambda treebank: _file_name(treebank[1]) == target_file)]


def _file_name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2].removesuffix(".gz")


def stockholm_lines(pairs: Sequence[TreePair], files: Sequence[str], languages: Sequence[str]) -> Iterator[str]:
    """`files` are the two sides as `tiger_lines` writes them."""
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<treealign subversion="3" version="2">\n<head>\n<treebanks>'
    for side, file, language in zip(SIDES, files, languages, strict=True):
        yield f'<treebank id="{side}" language="{escape_attribute(language)}" filename="{escape_attribute(file)}"/>'
    yield "</treebanks>\n<alignment-features>"
    yield f'<alignment-feature color="#2e8b57" name="{GOOD}">Exact equivalence</alignment-feature>'
    yield f'<alignment-feature color="#d2691e" name="{FUZZY}">Approximate equivalence</alignment-feature>'
    yield "</alignment-features>\n</head>\n<alignments>"
    for number, pair in enumerate(pairs, start=1):
        sources, targets = ({node[:2]: node_id(number, node) for node in tree.nodes} for tree in pair[:2])
        for (start, stop, target_start, target_stop), fuzzy, _ in pair.graded_links():
            yield (
                f'<align type="{FUZZY if fuzzy else GOOD}">'
                f'<node treebank_id="source" node_id="{sources[start, stop]}"/>'
                f'<node treebank_id="target" node_id="{targets[target_start, target_stop]}"/></align>'
            )
    yield "</alignments>\n</treealign>"
