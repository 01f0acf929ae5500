"""Translation patterns as the matcher sees them, and what it asks of a collection of them."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from operator import attrgetter
from typing import NamedTuple, Protocol

from tmgraft.text.types import CLASS_PREFIX, is_class_word

START_STATE = 0


def label_symbol(name: str) -> str:
    """How a label is written among model words. Those are lowercase, so it can be mistaken for none of them."""
    return f"{CLASS_PREFIX}{name}⟧"


def is_label(symbol: str) -> bool:
    return is_class_word(symbol) and symbol.isupper()


def is_part(label: str) -> bool:
    """Whether a label, such as _DAY, only serves other rules and is no translation by itself."""
    return label[1] == "_"


class Rule(NamedTuple):
    """One translation of a source pattern. Lower costs are better.

    In `target`, a number stands for the translation of the source symbol at that position. `links` joins source and
    target positions of words. `spelling` has the white space before each target item and its written form; it is empty
    for a rule that was learned from lowercased text. `features` has what each weight of the search multiplies in the
    rule's score, which is minus its cost. `order` scores the target's order, given each item's word if it is one.
    """

    label: str
    target: tuple[str | int, ...]
    cost: float
    links: Sequence[tuple[int, int]] = ()
    spelling: tuple[tuple[str, str], ...] = ()
    features: Mapping[str, float] = {}
    order: Callable[[Sequence[str]], float] | None = None


def cheapest_first(rules: Iterable[Rule]) -> list[Rule]:
    return sorted(rules, key=attrgetter("cost"))


class RuleSource(Protocol):
    def rules(self, state: int, label: str) -> Sequence[Rule]:
        """The translations of the pattern that ends in a state, cheapest first."""


class Transducer(RuleSource, Protocol):
    """Source patterns as a tree of states that starts at `START_STATE`."""

    first_symbols: Set[str]

    @property
    def step(self) -> Callable[[int, str], int | None]:
        """Gives the state after one more symbol, if some pattern goes on with it."""

    def branches(self, state: int) -> int:
        """With how many symbols the patterns go on."""

    def symbols_after(self, state: int) -> Iterable[str]:
        """Every symbol with which some pattern goes on."""

    def labels(self, state: int) -> Iterable[str]:
        """The labels of the patterns that end in this state."""
