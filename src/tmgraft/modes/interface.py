"""What a mode is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple, Protocol

from tmgraft.core.arrays import Array
from tmgraft.formats.trees.tree import Tree
from tmgraft.memory.neighbours import Neighbours
from tmgraft.memory.search import DEFAULT_FLOOR, Match
from tmgraft.modes.lessons.teaching import Teaching
from tmgraft.modes.models import Models
from tmgraft.modes.stored import Stored
from tmgraft.smt.decoder.features import Weights
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.text.types import Draft, Prepared, Term

# Named numbers that tell how good a translation is likely to be.
Evidence = dict[str, float]


class Retrieval(NamedTuple):
    """The matches that a mode wants: so many by character, exact from the score `floor`, and so many more by word."""

    by_character: int
    floor: float
    by_word: int | None = None


class Sentence(NamedTuple):
    """An input with its matches, best first, its glossary terms and its parse. No pair in `exclude` may be used.

    `common_words` are those of its words that are no names.
    """

    source: Prepared
    matches: list[Match]
    find_neighbours: Callable[[], Neighbours]
    terms: list[Term]
    exclude: frozenset[int]
    tree: Tree | None
    common_words: frozenset[str] = frozenset()
    teaching: Teaching = Teaching()

    @property
    def neighbours(self) -> Neighbours:
        """The pairs that are nearest by word. An exact match seldom needs them, so they are found on first use."""
        return self.find_neighbours()


class Drafted(NamedTuple):
    draft: Draft
    evidence: Evidence


class Mode(ABC):
    """A mode `compiles_ahead` if its kernels are those that `engine/kernels.py` lists."""

    reads_parses = compiles_ahead = False

    def __init__(self, models: Models) -> None:
        self.models = models

    @property
    def retrieval(self) -> Retrieval:
        return Retrieval(1, min(self.models.settings["seeding"]["threshold"], DEFAULT_FLOOR))

    def reuse(self, sentence: Sentence) -> Stored | None:
        """A stored pair that serves for the whole input, which may be of any length. Baselines have none."""
        return None

    def drafts_paragraph(self, paragraph: Sentence) -> bool:
        """Whether several sentences are better drafted together, for the sake of a match that they have as a whole."""
        return False

    @abstractmethod
    def draft(self, sentence: Sentence) -> Drafted:
        """The sentence has at least one word, and at most `models.max_words`."""


class Translations(Protocol):
    """A list of one sentence's translations, with a row of `features` for each."""

    @property
    def features(self) -> Array: ...

    def word_ids(self) -> list[list[int]]: ...


class Search(NamedTuple):
    """One sentence's search, to be run with any weights and length of list. Its words are ids in `vocabulary`."""

    run: Callable[[Array, int], Translations]
    vocabulary: OutputVocabulary


class TunableMode(Mode):
    """`features` has the name of each weight, and the pass in which it counts: 0 in the search, 1 in rescoring.

    A mode `overfits` if a gain on the dev set that it was tuned on proves nothing of other text.
    """

    features: dict[str, int]
    overfits = False

    @property
    def configured_weights(self) -> Weights:
        """Those that are settings, and not among the default weights."""
        return {}

    @abstractmethod
    def search(self, sentence: Sentence) -> Search: ...
