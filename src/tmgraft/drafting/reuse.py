"""Find a stored pair whose translation serves for the whole input, obeys the glossary, and is a translation."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from tmgraft.checks.terminology import has_term
from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.models import Models
from tmgraft.formats.segment import Segment
from tmgraft.memory.search import DEFAULT_FLOOR, EXACT, LabelMatch
from tmgraft.memory.stored import Stored
from tmgraft.text.protected import class_positions
from tmgraft.text.spacing import is_unspaced
from tmgraft.text.types import Draft, Origin, Prepared

# From this score on, a paragraph's own match helps more than those of its sentences.
PARAGRAPH_MATCH = 70.0
# A pair that differs from the input in values alone shares most of its words, and so is among the first neighbours.
ADAPTABLE_SIMILARITY, ADAPTABLE_NEIGHBOURS = 0.4, 2
LABEL_SIGNS, LONGEST_LABEL = (":", "…", "...", "."), 3


def has_near_match(paragraph: Sentence) -> bool:
    return bool(paragraph.matches) and paragraph.matches[0].score >= PARAGRAPH_MATCH


def exact_match(models: Models, sentence: Sentence) -> Stored | None:
    if sentence.matches and sentence.matches[0].score == EXACT:
        stored = models.stored(sentence.matches[0])
        return stored if _serves(models, stored, sentence) else None
    return None


def adapted_match(models: Models, sentence: Sentence) -> Stored | None:
    """A pair that differs from the input only in case, spacing, or values such as dates, with the input's values."""
    if len(sentence.source.words) > models.max_words:
        return None
    found = chain(_relabelled(models, sentence), _adapted(models, sentence))
    return next((stored for stored in found if _serves(models, stored, sentence)), None)


def label_words(source: Prepared) -> tuple[str, ...]:
    """The words of a short label without its final sign, or none if the input is no such label."""
    words = source.words[:-1] if source.words[-1:] and source.words[-1] in LABEL_SIGNS else source.words
    is_label = len(words) <= LONGEST_LABEL and not source.segment.tags and all(map(str.isalpha, words))
    return words if is_label else ()


def _relabelled(models: Models, sentence: Sentence) -> Iterator[Stored]:
    """The stored translation of the same label, with the input's case and final sign."""
    source, restorer = sentence.source, models.restorer
    for stored in (models.stored(match) for match in sentence.matches if isinstance(match, LabelMatch)):
        own, size = stored.target, len(label_words(source))
        if not size or own.segment.tags or not own.words or class_positions(own.words):
            continue
        has_sign = stored.source.words[-1] in LABEL_SIGNS and own.words[-1] in (*LABEL_SIGNS, "。", "：")
        words = list(own.words[: len(own.words) - has_sign])
        draft = Draft(words, [(i, j) for i, j in stored.links if i < size and j < len(words)], [])
        draft.origins.extend(Origin(own, position) for position in range(len(words)))
        if words and size < len(source.words) and not words[-1].endswith(LABEL_SIGNS):
            sign = "。" if source.words[-1] == "." and is_unspaced(words[-1]) else source.words[-1]
            draft.extend(Draft([sign], [(size, 0)], [None]))
        target = restorer.target.prepare(Segment(restorer.restore(source, draft).text))
        yield stored._replace(source=source, target=target, links=[])


def _adapted(models: Models, sentence: Sentence) -> Iterator[Stored]:
    source, (rows, similarities) = sentence.source, sentence.neighbours
    ids = chain(
        models.examples.ids[rows[similarities >= ADAPTABLE_SIMILARITY][:ADAPTABLE_NEIGHBOURS]].tolist(),
        models.shapes.find(source.words) if models.shapes else (),
    )
    matches = [match for match in sentence.matches if match.score >= DEFAULT_FLOOR]
    others = (pair for pair in dict.fromkeys(ids) if pair not in {match.id for match in matches})
    is_near = partial(models.adapter.differ_in_values, set(source.words))
    others = (pair for pair in list(others) if is_near(models.source_words(pair) or ()))
    matches = [match for match in matches if is_near(models.source_words(match.id, match.source) or ())]
    for stored in filter(None, chain(map(models.stored, matches), map(models.stored_by_id, others))):
        if stored.id in sentence.exclude:
            continue
        if adapted := models.adapter.adapt(source, stored.source, stored.target, stored.links):
            links = list(map(list, adapted.alignment))
            yield stored._replace(source=adapted.source, target=adapted.target, links=links)
        elif stored.source.words == source.words:
            yield stored


def _serves(models: Models, stored: Stored, sentence: Sentence) -> bool:
    has_terms = all(has_term((stored.target.bare or stored.target).words, term) for term in sentence.terms)
    return has_terms and not (stored.match and models.checker.is_passed_over(stored.match))
