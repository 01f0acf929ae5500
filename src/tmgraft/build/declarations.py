"""An input or parameter of a rule that says what it rests on. `workflow/rules/common.smk` defines the kinds."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from tmgraft.settings.overrides import look_up


class Kept(NamedTuple):
    """A file that an incremental build takes from the last full one. Without an `essential` one it builds in full."""

    name: str
    essential: bool


@dataclass(frozen=True, eq=False)
class Declaration:
    """To Snakemake, a function of the wildcards. `graph.py` reads the other fields."""

    value: Callable[[Any], Any]
    files: tuple[tuple[str, str], ...] = ()  # each as a stage and a name in its folder
    settings: tuple[str, ...] = ()
    kept: Kept | None = None
    reads_history: bool = False
    chosen: Callable[[Mapping[str, Any]], list[Declaration]] = lambda settings: []

    def __call__(self, wildcards: Any) -> Any:
        return self.value(wildcards)

    def in_effect(self, settings: Mapping[str, Any]) -> Iterator[Declaration]:
        """This one, and those within it that these settings choose."""
        yield self
        for one in self.chosen(settings):
            yield from one.in_effect(settings)


def is_set(settings: Mapping[str, Any], switches: str) -> bool:
    """Whether any of the settings in `a.b or c.d` is true, or has a value."""
    return any(look_up(settings, name) for name in switches.split(" or "))
