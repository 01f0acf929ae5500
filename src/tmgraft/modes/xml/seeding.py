"""XML seeding: the input in target order, with the spans that the match translates forced (section 2.4)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.modes.xml.matching import match_spans
from tmgraft.text.types import Term, is_class_word
from tmgraft.treebank.reorder import target_order


class Piece(NamedTuple):
    """Input words `start:stop`, forced to a span of the stored translation or, if `target` is None, free."""

    start: int
    stop: int
    target: tuple[int, int] | None


def seed(
    words: Sequence[str],
    match_source: Sequence[str],
    match_target: Sequence[str],
    tree_links: Array,
    terms: Sequence[Term] = (),
) -> list[Piece]:
    """Pieces that cover the input once, in target order. Each glossary term is one free piece."""
    pieces = {term.start: Piece(term.start, term.stop, None) for term in terms}
    taken = {position for term in terms for position in range(term.start, term.stop)}
    guides = []
    for span in match_spans(words, match_source, tree_links):
        inside = any(piece.start <= span.start and span.stop <= piece.stop for piece in pieces.values() if piece.target)
        if inside:
            continue
        guides.append(span[:4])
        own, stored = words[span.start : span.stop], match_target[span.target_start : span.target_stop]
        same_classes = sorted(filter(is_class_word, own)) == sorted(filter(is_class_word, stored))
        if span.matched and same_classes and taken.isdisjoint(range(span.start, span.stop)):
            pieces[span.start] = Piece(span.start, span.stop, (span.target_start, span.target_stop))
            taken.update(range(span.start, span.stop))
    order = target_order(len(words), np.array(guides, np.int32).reshape(-1, 4)).tolist()
    return [pieces.get(word, Piece(word, word + 1, None)) for word in order if word in pieces or word not in taken]
