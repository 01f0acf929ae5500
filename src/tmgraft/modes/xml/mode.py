"""The matched parts of the input are forced in, in the stored translation's order, and the rest is decoded."""

from collections.abc import Sequence

from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.plans import DecoderMode, Plan, direct_plan, stored_part, term_draft
from tmgraft.drafting.reuse import exact_match, has_near_match
from tmgraft.memory.stored import Stored
from tmgraft.modes.xml.seeding import Piece, seed
from tmgraft.smt.decoder.request import Forced, Request
from tmgraft.text.types import Draft, Prepared, Term


class XmlMode(DecoderMode):
    def reuse(self, sentence: Sentence) -> Stored | None:
        return exact_match(self.models, sentence)

    def drafts_paragraph(self, paragraph: Sentence) -> bool:
        return has_near_match(paragraph)

    def plan(self, sentence: Sentence) -> Plan:
        if sentence.matches and sentence.matches[0].score >= self.models.settings["seeding"]["threshold"]:
            match = self.models.stored(sentence.matches[0])
            if len(match.tree_links):
                plan = xml_plan(sentence.source, match, sentence.terms)
                return plan._replace(request=plan.request._replace(common_words=sentence.common_words))
        return direct_plan(sentence)


def xml_plan(source: Prepared, match: Stored, terms: Sequence[Term]) -> Plan:
    order: list[int] = []
    forced, drafts, by_start = [], [], {term.start: term for term in terms}
    for piece in seed(source.words, match.source.words, match.target.words, match.tree_links, terms):
        if piece.target or piece.start in by_start:
            drafts.append(_piece_draft(piece, match) if piece.target else term_draft(by_start[piece.start]))
            forced.append(Forced(len(order), len(order) + piece.stop - piece.start, drafts[-1].words))
        order += range(piece.start, piece.stop)
    return Plan(Request([source.words[position] for position in order], forced, reordered=True), order, drafts)


def _piece_draft(piece: Piece, match: Stored) -> Draft:
    source_span, target_span = next(
        ((a, b), (c, d)) for a, b, c, d in match.tree_links.tolist() if (c, d) == piece.target
    )
    return stored_part(match, piece.start, source_span, target_span)
