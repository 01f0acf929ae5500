"""Edges for the words that the memory has no translation of: from the background, or guessed from known forms."""

from collections.abc import Iterator, Sequence

from tmgraft.drafting.models import Models
from tmgraft.smt.decoder.features import FIRST_OPTION_FEATURE, PHRASE_PENALTY, UNKNOWN_WORD
from tmgraft.smt.decoder.options import BACKGROUND, GUESSED
from tmgraft.smt.decoder.request import Request
from tmgraft.transducers.chart.candidates import Candidate
from tmgraft.transducers.chart.graph import Match, Word
from tmgraft.transducers.chart.rules import START_STATE, Rule, label_symbol

LABELS = {BACKGROUND: label_symbol("BACKGROUND"), GUESSED: label_symbol("GUESS")}
# Any of these translations is better than the copy, which costs UNTRANSLATED_COST.
HIGHEST_COST = 6.0


def gap_edges(models: Models, words: Sequence[Word], common: frozenset[str]) -> Iterator[tuple[int, Candidate]]:
    """Each edge with its end node. `common` are the words that are no names."""
    weights = models.decoder.weights[FIRST_OPTION_FEATURE:][:PHRASE_PENALTY]
    for word in words:
        if not word.word[0].isalpha() or models.phrases.frequency(word.word):
            continue
        options, vocabulary = models.decoder.options(Request([word.word], common_words=common))
        costs = -(options.features[:, :PHRASE_PENALTY] @ weights + options.features[:, UNKNOWN_WORD])
        for (_, _, first, count, kind, _), cost in zip(options.rows.tolist(), costs.tolist(), strict=True):
            if kind in LABELS:
                target = tuple(vocabulary.words(options.words[first : first + count].tolist()))
                rule = Rule(LABELS[kind], target, min(cost, HIGHEST_COST), [(0, n) for n in range(count)])
                yield word.stop, Candidate(rule.cost, target, rule, Match(word.start, START_STATE, (word,)))
