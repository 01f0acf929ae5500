"""Glossary terms in a translation graph."""

from collections.abc import Sequence

from tmgraft.text.types import Prepared, Term
from tmgraft.transducers.chart.candidates import Candidate
from tmgraft.transducers.chart.graph import Graph, Match, Word, sentence_words
from tmgraft.transducers.chart.rules import START_STATE, Rule, label_symbol
from tmgraft.transducers.chart.written import diagonal_links

TERM = label_symbol("TERM")


def graph_round_terms(source: Prepared, terms: Sequence[Term]) -> tuple[Graph, list[tuple[int, Candidate]]]:
    """The graph without the terms' words, so that no rule reaches into them, and the translations of the gaps."""
    words = list(sentence_words(source.words, source.tokens))
    taken = {position for term in terms for position in range(term.start, term.stop)}
    graph = Graph(len(words), (word for word in words if word.start not in taken))
    return graph, [(term.stop, _candidate(term, words)) for term in terms]


def _candidate(term: Term, words: Sequence[Word]) -> Candidate:
    target, covered = term.target.words, tuple(words[term.start : term.stop])
    rule = Rule(TERM, target, 0.0, diagonal_links(range(len(covered)), range(len(target))))
    return Candidate(0.0, target, rule, Match(term.start, START_STATE, covered))
