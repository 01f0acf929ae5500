"""Make a request for either decoder, with some spans forced, and a draft of its answer."""

from collections.abc import Sequence
from typing import NamedTuple

from tmgraft.core.lockstep import next_step
from tmgraft.drafting.mode import Sentence, StatisticalMode
from tmgraft.memory.stored import Stored
from tmgraft.smt.decoder.request import Forced, Output, Request
from tmgraft.text.types import Draft, Origin, Term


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


class DecoderMode(StatisticalMode):
    """A mode that puts one request to the decoder, which may be Moses."""

    def plan(self, sentence: Sentence) -> Plan:
        return direct_plan(sentence)

    def draft_words(self, sentence: Sentence) -> Draft:
        plan = self.plan(sentence)
        next_step("decode")
        return plan.draft(self.models.back_end.translate([plan.request])[0])


def direct_plan(sentence: Sentence) -> Plan:
    words, terms = sentence.source.words, sentence.terms
    forced = [Forced(term.start, term.stop, term.target.words) for term in terms]
    return Plan(
        Request(words, forced, common_words=sentence.common_words),
        range(len(words)),
        [term_draft(term) for term in terms],
    )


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
