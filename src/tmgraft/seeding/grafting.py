"""Modes `direct` and `xml`: make a request for either decoder, and a draft of its answer."""

from collections.abc import Sequence
from typing import NamedTuple

from tmgraft.formats.arrays import Array
from tmgraft.seeding.xml import Piece, seed
from tmgraft.smt.decoder.request import Forced, Output, Request
from tmgraft.text.types import Draft, Origin, Prepared, Term


class Stored(NamedTuple):
    """A match as the models see it. The links are empty for a pair that was not trained on."""

    id: int
    source: Prepared
    target: Prepared
    links: list[list[int]]
    tree_links: Array


class Plan(NamedTuple):
    """`order` gives the input position of each word of the request; `forced` has a draft for each forced span."""

    request: Request
    order: Sequence[int]
    forced: list[Draft]

    def draft(self, output: Output) -> Draft:
        origins: list[Origin | None] = [None] * len(output.words)
        alignment = [(self.order[source], target) for source, target in output.alignment]
        for index, position in output.forced:
            part = self.forced[index]
            origins[position : position + len(part.words)] = part.origins
            alignment += [(source, position + target) for source, target in part.alignment]
        return Draft(output.words, alignment, origins)


def direct_plan(source: Prepared, terms: Sequence[Term]) -> Plan:
    forced = [Forced(term.start, term.stop, term.target.words) for term in terms]
    return Plan(Request(source.words, forced), range(len(source.words)), [term_draft(term) for term in terms])


def xml_plan(source: Prepared, match: Stored, terms: Sequence[Term]) -> Plan:
    order: list[int] = []
    forced, drafts, by_start = [], [], {term.start: term for term in terms}
    for piece in seed(source.words, match.source.words, match.target.words, match.tree_links, terms):
        if piece.target or piece.start in by_start:
            drafts.append(_piece_draft(piece, match) if piece.target else term_draft(by_start[piece.start]))
            forced.append(Forced(len(order), len(order) + piece.stop - piece.start, drafts[-1].words))
        order += range(piece.start, piece.stop)
    return Plan(Request([source.words[position] for position in order], forced, reordered=True), order, drafts)


def term_draft(term: Term) -> Draft:
    positions = range(len(term.target.words))
    alignment = [(source, target) for source in range(term.start, term.stop) for target in positions]
    return Draft(list(term.target.words), alignment, [Origin(term.target, n, "glossary") for n in positions])


def stored_part(match: Stored, start: int, source_span: tuple[int, int], target_span: tuple[int, int]) -> Draft:
    """A span of the stored translation for the input words from `start`, which equal the match's `source_span`."""
    sources, targets = range(*source_span), range(*target_span)
    links = [(start + i - sources[0], j - targets[0]) for i, j in match.links if i in sources and j in targets]
    origins: list[Origin | None] = [Origin(match.target, position) for position in targets]
    return Draft(list(match.target.words[slice(*target_span)]), links or [(start, 0)], origins)


def _piece_draft(piece: Piece, match: Stored) -> Draft:
    source_span, target_span = next(
        ((a, b), (c, d)) for a, b, c, d in match.tree_links.tolist() if (c, d) == piece.target
    )
    return stored_part(match, piece.start, source_span, target_span)
