"""Recast a parsed tree pair over the models' words, so that a grammar can be extracted from it."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from pathlib import Path

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import file_source
from tmgraft.formats.segment import Segment
from tmgraft.formats.trees.constituents import numbered_tree
from tmgraft.formats.trees.files import read_parses
from tmgraft.formats.trees.tree import Span, Tree, TreePair
from tmgraft.text.prepare import Preparer, plain_text
from tmgraft.text.types import Prepared
from tmgraft.treebank.parsed.letters import letters_of
from tmgraft.treebank.parsed.parser import find_parses
from tmgraft.treebank.settings import ParserSettings
from tmgraft.treebank.well_formed import first_well_formed


def project_pair(pair: TreePair, source: Prepared, target: Prepared) -> TreePair:
    """Keep a well-formed set of the links: good ones before fuzzy, and likely ones before unlikely."""
    (source_tree, sources), (target_tree, targets) = (
        project_tree(pair.source, source),
        project_tree(pair.target, target),
    )
    links = [
        link._replace(spans=sources[link.spans[:2]] + targets[link.spans[2:]])
        for link in sorted(pair.graded_links(), key=lambda link: (link.fuzzy, -link.weight))
        if link.spans[:2] in sources and link.spans[2:] in targets
    ]
    projected = TreePair(source_tree, target_tree, pair.links).with_links(links)
    kept = first_well_formed(projected.links)
    return projected.with_links([link for link, keep in zip(links, kept, strict=True) if keep])


def input_trees(segments: Sequence[Prepared], path: Path) -> dict[tuple[str, ...], Tree]:
    """The file's tree for each segment that has one, by the segment's tokens."""
    texts = [plain_text(segment.segment) for segment in segments]
    parses = find_parses(texts, ParserSettings(files=[str(path)]), "source")
    return {
        segment.tokens: project_tree(parse.tree, segment)[0]
        for segment, parse in zip(segments, parses, strict=True)
        if parse and parse.tree
    }


def monolingual_trees(paths: Sequence[Path], preparer: Preparer) -> Iterator[Tree]:
    """The files' trees over the models' words."""
    for path in paths:
        trees = (parse.sentence.tree for parse in read_parses(file_source(path)) if parse.sentence.tree)
        if (first := next(trees, None)) is None:
            raise InputError(f"{path} holds no tree. Give CoNLL-U, TIGER-XML or bracketed trees.")
        for tree in chain([first], trees):
            if (prepared := preparer.prepare(Segment(" ".join(tree.words)))).words:
                yield project_tree(tree, prepared)[0]


def project_tree(tree: Tree, prepared: Prepared) -> tuple[Tree, dict[tuple[int, ...], Span]]:
    """The new tree, and each old span's new one. A node that begins or ends inside a model word is dropped."""
    gap_at = {offset: gap for gap, offset in enumerate(_offsets(prepared.tokens))} | {0: 0}
    gaps = [gap_at.get(offset) for offset in _offsets(tree.words)]
    moved: dict[tuple[int, ...], Span] = {}
    for node in tree.nodes:
        start, stop = gaps[node.start], gaps[node.stop]
        if start is not None and stop is not None and start < stop:
            moved[node[:2]] = start, stop
    constituents = ((moved[node[:2]], node.label, node.edge) for node in tree.nodes if node[:2] in moved)
    return numbered_tree(prepared.words, constituents), moved


def _offsets(tokens: Sequence[str]) -> list[int]:
    return list(accumulate((len(letters_of(token)) for token in tokens), initial=0))
