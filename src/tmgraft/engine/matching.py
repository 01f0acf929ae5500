"""The step that gives a sentence its matches, as many and of the kinds that the mode wants."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tmgraft.formats.segment import Segment
from tmgraft.formats.trees.tree import Tree
from tmgraft.memory.neighbours import NO_NEIGHBOURS, nearest_examples
from tmgraft.memory.search import EXACT, Match
from tmgraft.modes.interface import Retrieval, Sentence
from tmgraft.modes.models import Models
from tmgraft.text.glossary import Glossary
from tmgraft.text.types import Prepared

# By segment and number of matches: the floor of a search, and what it found.
KnownMatches = dict[tuple[Segment, int], tuple[float, list[Match]]]


@dataclass
class SentenceMatcher:
    """`trees` are the input's parses, by their tokens. Searches are remembered only if `known` is given."""

    models: Models
    retrieval: Retrieval
    glossary: Glossary
    exclude: frozenset[int]
    known: KnownMatches | None = None
    trees: Mapping[tuple[str, ...], Tree] = field(default_factory=dict)

    def match(self, source: Prepared, context: str = "", original: Segment | None = None) -> Sentence:
        """`original` is the string that `source` was parsed from, unless it is only a piece of one."""
        matches, neighbours = self.fuzzy_matches(source.segment, context), NO_NEIGHBOURS
        if original and not (matches and matches[0].source == original):
            matches = self._same_string(original, source.segment, context) or matches
        is_short, source = (
            0 < len(source.words) <= self.models.max_words,
            self.models.restorer.source.for_models(source),
        )
        if self.retrieval.by_word is not None and is_short:
            ids, count = [match.id for match in matches], len(matches) + self.retrieval.by_word
            neighbours = nearest_examples(self.models.examples, source.words, ids, count, self.exclude)
        terms, tree = self.glossary.find(source), self.trees.get(source.tokens)
        return Sentence(source, matches, neighbours, terms, self.exclude, tree)

    def fuzzy_matches(self, segment: Segment, context: str = "") -> list[Match]:
        count, floor, _ = self.retrieval
        known = {} if self.known is None or context else self.known
        if (segment, count) not in known or known[segment, count][0] > floor:
            known[segment, count] = floor, self.models.memory.matches(segment, count, floor, self.exclude, context)
        return known[segment, count][1]

    def _same_string(self, original: Segment, parsed: Segment, context: str) -> list[Match]:
        """The memory may have been read with other syntaxes than this job, and must still give its exact matches."""
        if original.text == parsed.text:
            return []
        as_stored = self.models.restorer.source.parse(original).segment
        if as_stored.text == parsed.text:
            return []
        found = self.models.memory.matches(as_stored, 1, EXACT, self.exclude, context)
        return [match for match in found if match.score == EXACT]
