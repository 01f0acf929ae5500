"""A memory's segments as the parsers saw them: collected, kept between rules, and word-aligned."""

import logging
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from tmgraft.formats.json_lines import read_json_lines
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.trees.tree import Node, Sentence, Tree
from tmgraft.smt.alignment.directions import align_direction
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise
from tmgraft.smt.lexicon import Lexicon
from tmgraft.text.prepare import Preparer, plain_text
from tmgraft.treebank.parsed.parser import find_parses
from tmgraft.treebank.settings import ParserSettings

logger = logging.getLogger(__name__)


class ParsedPair(NamedTuple):
    id: int
    source: Sentence
    target: Sentence


def collect_pairs(
    rows: Iterable[tuple[int, Unit]],
    fit: Collection[int],
    preparers: Sequence[Preparer],
    parsers: Sequence[ParserSettings],
) -> Iterator[ParsedPair]:
    """The pairs whose ids are `fit` for training. A segment without a parse is a string of our own tokens."""
    units = dict(rows)
    ids = [segment_id for segment_id in units if segment_id in fit]
    sides = []
    for side, preparer, parser in zip(("source", "target"), preparers, parsers, strict=True):
        segments = [getattr(units[segment_id], side) for segment_id in ids]
        unfit = [plain_text(getattr(unit, side)) for segment_id, unit in units.items() if segment_id not in fit]
        sides.append(_sentences(segments, unfit, preparer, parser, side))
    return map(ParsedPair, ids, *sides, strict=False)


def _sentences(
    segments: list[Segment], unfit: list[str], preparer: Preparer, parser: ParserSettings, side: str
) -> list[Sentence]:
    parses = find_parses(list(map(plain_text, segments)), parser, side, unfit)
    if (parser.files or parser.udpipe) and None in parses:
        logger.warning("%s segments without a parse, linked as strings: %d", side, parses.count(None))
    return [
        parse or Sentence(preparer.tokenise(preparer.parse(one)).tokens)
        for parse, one in zip(parses, segments, strict=True)
    ]


def read_parsed_pairs(path: Path) -> Iterator[ParsedPair]:
    """Read the pairs back from JSON Lines."""
    for segment_id, source, target in read_json_lines(path):
        yield ParsedPair(segment_id, _sentence(*source), _sentence(*target))


def _sentence(words: list[str], tree: list[Any] | None, tags: list[str]) -> Sentence:
    if tree:
        return Sentence.of(Tree(tuple(words), tuple(Node(*node) for node in tree[1])))
    return Sentence(tuple(words), None, tuple(tags))


def learn_lexicon(pairs: Iterable[tuple[Sequence[str], Sequence[str]]], settings: AlignmentSettings) -> Lexicon:
    """Align the parsers' own words, lowercased. They are not the models' words, so the engine's lexicon will not do."""
    lowered = [[[word.lower() for word in words] for words in pair] for pair in pairs]
    corpus = Corpus.from_words((source for source, _ in lowered), (target for _, target in lowered))
    forward, backward = align_direction(corpus, "forward", settings), align_direction(corpus, "backward", settings)
    return Lexicon.count(symmetrise(corpus, forward, backward, settings.symmetrisation))
