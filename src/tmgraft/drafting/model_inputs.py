"""Choose what the model is told of a sentence besides its text: a match, and the terms that it must use."""

import re

from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.models import Models
from tmgraft.memory.search import CorrectedMatch
from tmgraft.memory.stored import Stored
from tmgraft.nmt.pairs import LEAST_SIMILARITY
from tmgraft.text.prepare import slice_prepared

COUNT = re.compile(r"(?i)^#$|^%(\d\$)?l*[diun]$|count|num|\{n\}")
# A model may spell out a small number, or take a round one for a year.
USUAL_COUNT = 23


def near_pairs(models: Models, sentence: Sentence, count: int) -> list[tuple[Stored, float]]:
    """Return the most similar pairs of the memory and the corrections, with their similarity from 0 to 1."""
    rows, similarities = sentence.neighbours
    found: list[tuple[Stored | None, float]] = [(one.stored, own) for one, own in sentence.adaptation.near[:count]]
    found += [
        (models.stored(one), one.score / 100)
        for one in sentence.matches[:1]
        if isinstance(one, CorrectedMatch) and not found
    ]
    ids = models.examples.ids[rows[:count]].tolist()
    found += [(models.stored_by_id(pair), own) for pair, own in zip(ids, similarities.tolist(), strict=False)]
    best = {pair.id: (pair, own) for pair, own in reversed(found) if pair and own >= LEAST_SIMILARITY}
    return sorted(best.values(), key=lambda one: -one[1])[:count]


def terms_of(sentence: Sentence) -> dict[str, str]:
    """Return the glossary's terms as the sentence spells them, and the words whose wording a correction has changed."""
    return corrected_terms(sentence) | {
        slice_prepared(sentence.source, term.start, term.stop).segment.text: term.target.segment.text
        for term in sentence.terms
    }


def corrected_terms(sentence: Sentence) -> dict[str, str]:
    source, adaptation = sentence.source, sentence.adaptation
    targets = [one.stored.target for one in reversed(adaptation.new_pairs)] if adaptation.terms else []
    spellings = {word: token for one in targets for word, token in zip(one.words, one.tokens, strict=True)}
    return {
        token: re.sub(" ([-/]) ", r"\1", " ".join(spellings.get(one, one) for one in adaptation.terms[word]))
        for word, token in zip(source.words, source.tokens, strict=True)
        if word in adaptation.terms
    }


def count_of(sentence: Sentence) -> tuple[str, int] | None:
    """Return the marker of a plural form's number, and a number that takes this form."""
    form = sentence.entry.plural
    if not form or not form.numbers:
        return None
    texts = {marker: one.content.text for marker, one in sentence.markers.marked.items() if one.content.text}
    counts = [marker for marker, text in texts.items() if COUNT.search(text)]
    return (counts[0], min(form.numbers, key=lambda n: abs(n - USUAL_COUNT))) if len(counts) == 1 else None
