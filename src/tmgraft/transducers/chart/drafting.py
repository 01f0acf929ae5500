"""Spell out the chosen translations: their words, their links to the input, and how rules wrote them."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from tmgraft.formats.segment import Segment
from tmgraft.text.types import Draft, Origin, Prepared, Term, is_class_word
from tmgraft.transducers.chart.candidates import Candidate
from tmgraft.transducers.chart.graph import SILENCE, Word


class Output(NamedTuple):
    """A target word and the input words that it translates. `text` is None unless a rule fixes how it is written."""

    word: str
    sources: list[Word]
    gap: str = " "
    text: str | None = None


def outputs(candidate: Candidate) -> list[Output]:
    rule, children, fillers = candidate.rule, candidate.match.children, iter(candidate.fillers)
    result = []
    for position, item in enumerate(rule.target):
        gap, text = rule.spelling[position] if rule.spelling else (" ", None)
        if isinstance(item, str):
            linked = [children[source] for source, target in rule.links if target == position]
            result.append(Output(item, [child for child in linked if isinstance(child, Word)], gap, text))
        elif isinstance(child := children[item], Word):
            result.append(Output(child.word, [child], gap, None if text is None else child.token))
        elif filled := outputs(next(fillers)):
            result += [filled[0]._replace(gap=gap), *filled[1:]]
    return result


def input_words(candidate: Candidate) -> Iterator[Word]:
    """The words that a candidate covers, in no particular order."""
    yield from candidate.match.skipped
    yield from (child for child in candidate.match.children if isinstance(child, Word) and child.word != SILENCE)
    for filler in candidate.fillers:
        yield from input_words(filler)


def written_form(spelled: Sequence[Output]) -> Prepared:
    """The outputs as a segment."""
    tokens = tuple(output.text or output.word for output in spelled)
    gaps = ("", *(output.gap for output in spelled[1:]), "")
    text = "".join(gap + token for gap, token in zip(gaps, tokens, strict=False))
    return Prepared(Segment(text), tokens, gaps, tuple(output.word for output in spelled))


def make_draft(path: Sequence[Candidate], terms: Sequence[Term] = ()) -> tuple[list[Word], Draft]:
    """The input words along a path, and their translation."""
    read = sorted(word for candidate in path for word in input_words(candidate))
    positions = {word: position for position, word in enumerate(read)}
    glossary = {term.start: term.target for term in terms}
    written: list[Output] = []
    origins: list[Origin | None] = []
    for candidate in path:
        added = outputs(candidate)
        if term := glossary.get(candidate.match.start):
            origins += [Origin(term, position, "glossary") for position in range(len(added))]
        else:
            origins += _origins(written, added)
        written += added
    alignment = [(positions[word], position) for position, output in enumerate(written) for word in output.sources]
    return read, Draft([output.word for output in written], alignment, origins)


def _origins(before: list[Output], added: list[Output]) -> Iterator[Origin | None]:
    """Words that a rule spells out keep their case and spacing, as if they came from a stored translation."""
    for is_free, group in groupby(added, lambda output: output.text is None):
        run = list(group)
        first, before = len(before), before + run
        if is_free or all(is_class_word(output.word) for output in run):
            yield from [None] * len(run)
        else:
            form = written_form(before)
            yield from (Origin(form, position) for position in range(first, len(before)))
