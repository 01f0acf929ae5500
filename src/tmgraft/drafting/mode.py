"""What a mode is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from tmgraft.adaptation.selection import Adaptation
from tmgraft.core.arrays import Array
from tmgraft.core.parallel import map_in_threads
from tmgraft.drafting.models import Models
from tmgraft.formats.entries import Entry
from tmgraft.formats.segment import Segment
from tmgraft.formats.trees.tree import Tree
from tmgraft.memory.neighbours import Neighbours
from tmgraft.memory.search import DEFAULT_FLOOR, Match
from tmgraft.memory.stored import Stored
from tmgraft.smt.decoder.features import Weights
from tmgraft.text.markers import Markers
from tmgraft.text.types import Draft, Prepared, Term, TextDraft

# Named numbers that tell how good a translation is likely to be.
Evidence = dict[str, float]
Drafts = Sequence[Draft | TextDraft]


class Refusal(list[Draft | TextDraft]):
    """No drafts, for a reason that the fallback's draft will carry as a warning."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class Retrieval(NamedTuple):
    """How many matches to find by character, and how many more by word. Below `floor`, the best may be missed."""

    by_character: int
    floor: float
    by_word: int | None = None


class Sentence(NamedTuple):
    """An input with its matches, best first, its glossary terms and its parse. No pair in `exclude` may be used.

    `common_words` are those of its words that are no names. `entry` is the one of which it is all or a part.
    """

    source: Prepared
    matches: list[Match]
    find_neighbours: Callable[[], Neighbours]
    terms: list[Term]
    exclude: frozenset[int]
    tree: Tree | None
    common_words: frozenset[str] = frozenset()
    adaptation: Adaptation = Adaptation()
    entry: Entry = Entry(Segment(""))

    @property
    def markers(self) -> Markers:
        """The sentence as text with numbered markers, for a mode that gives text drafts."""
        return Markers(self.source)

    @property
    def neighbours(self) -> Neighbours:
        """The pairs that are nearest by word. An exact match seldom needs them, so they are found on first use."""
        return self.find_neighbours()


class Mode(ABC):
    """A way to draft translations. `modes/registry.py` lists the modes, and docs/extending.md shows how to add one."""

    # The mode whose draft is used when none of this one's passes the checks. The engine loads it as `fallback`.
    gives_way_to: str | None = "hybrid"
    # The warning that the fallback's draft then gets, if any. A `Refusal` gives one of its own.
    fallback_warning = ""
    # Whether a large job may be shared among forks. A mode that holds threads or connections gets threads instead.
    may_fork = False
    # Whether the mode uses the trees of `translate --parses`.
    reads_parses = False
    # Whether it calls the kernels that `engine/kernels.py` lists, which are then compiled on all cores before a job.
    uses_listed_kernels = False

    # The engine sets this to the name under which the mode is registered.
    name = ""

    def __init__(self, models: Models) -> None:
        self.models = models
        self.fallback: Mode | None = None

    @property
    def retrieval(self) -> Retrieval:
        """The matches that the mode wants. Its fallback gets the same ones, so by default they are the fallback's."""
        usual = Retrieval(1, min(self.models.settings["seeding"]["threshold"], DEFAULT_FLOOR))
        return self.fallback.retrieval if self.fallback else usual

    def reuse(self, sentence: Sentence) -> Stored | None:
        """Return a stored pair that serves for the whole input, which may be of any length."""
        return None

    def drafts_paragraph(self, paragraph: Sentence) -> bool:
        """Whether several sentences are better drafted together, for the sake of a match that they have as a whole."""
        return False

    @abstractmethod
    def draft(self, sentences: list[Sentence]) -> list[Drafts]:
        """Return the drafts of each sentence, the best first. A sentence has from one to `models.max_words` words."""


class StatisticalMode(Mode):
    """A mode that searches the statistical models for one draft of each sentence, in words with links."""

    gives_way_to = None
    may_fork = True

    def draft(self, sentences: list[Sentence]) -> list[Drafts]:
        return [[draft] for draft in map_in_threads(self.draft_words, sentences, 1)]

    @abstractmethod
    def draft_words(self, sentence: Sentence) -> Draft: ...


class Translations(Protocol):
    """A list of one sentence's translations, with a row of `features` for each."""

    @property
    def features(self) -> Array: ...

    def word_ids(self) -> list[list[int]]: ...


class Vocabulary(Protocol):
    def ids(self, words: Sequence[str]) -> list[int]: ...


class Search(NamedTuple):
    """One sentence's search, to be run with any weights and length of list. Its words are ids in `vocabulary`."""

    run: Callable[[Array, int], Translations]
    vocabulary: Vocabulary


class Tunable(Mode):
    """`features` has the name of each weight, and the pass in which it counts: 0 in the search, 1 in rescoring."""

    features: dict[str, int]
    # Whether it has so many weights that tuned ones must prove their gain on segments that they were not tuned on.
    needs_cross_validation = False

    @property
    def configured_weights(self) -> Weights:
        """The weights that are settings, and not among the default weights."""
        return {}

    @abstractmethod
    def search(self, sentence: Sentence) -> Search: ...


class TunableMode(Tunable, StatisticalMode):
    """A statistical mode whose weights are tuned."""
