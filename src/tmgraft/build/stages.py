"""The stages of a build, and which settings reach each.

A stage's folder is `results/STAGE/DATA/KEY`. DATA is a digest of the memory's segments, and KEY of the stage's
settings and those of the stages before it. A result that exists is therefore up to date, whichever build made it.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

LANGUAGES = ("source", "target")


class Stage(NamedTuple):
    settings: tuple[str, ...] = ()
    after: tuple[str, ...] = ()


TUNED_PARTS = ("memory", "text", "language_model", "phrases", "reordered_phrases", "examples")
OPTIONAL_PARTS = ("patterns",)

STAGES = {
    "extraction": Stage(("memories", "dev", "test", "input")),
    "held_out": Stage(("held_out",)),
    "tags": Stage(),
    "tokenised": Stage(("cleaning",)),
    "memory": Stage(),
    "language_model": Stage(("language_model",), after=("tokenised", "held_out")),
    "alignment": Stage(("alignment",), after=("tokenised",)),
    "text": Stage(after=("alignment", "held_out")),
    "lexicon": Stage(after=("alignment", "held_out")),
    "phrases": Stage(("phrases",), after=("alignment", "held_out")),
    "treebank": Stage(("treebank",), after=("lexicon",)),
    "reordered_alignment": Stage(after=("treebank",)),
    "reordered_phrases": Stage(("phrases",), after=("reordered_alignment",)),
    "examples": Stage(after=("treebank",)),
    "parses": Stage(
        ("parsed.source.files", "parsed.source.command", "parsed.target.files", "parsed.target.command"),
        after=("tokenised",),
    ),
    "parsed_lexicon": Stage(("alignment", "parsed.gold"), after=("parses", "held_out")),
    "parsed": Stage(("parsed", "treebank"), after=("parsed_lexicon",)),
    "labelling": Stage(("patterns.transducers", "patterns.pos_lexicons"), after=("alignment", "held_out")),
    "patterns": Stage(("patterns.fillers", "patterns.max_length"), after=("labelling",)),
    "coverage": Stage(("patterns.max_length", "test", "input"), after=("labelling",)),
    "tuning": Stage(("dev", "input", "decoder", "seeding", "tuning"), after=TUNED_PARTS),
    "engines": Stage(("translation", *OPTIONAL_PARTS), after=("extraction", "tuning", *OPTIONAL_PARTS)),
    "evaluation": Stage(("evaluation",), after=("engines",)),
    "reports": Stage(after=("evaluation", "tags")),
}


@cache
def lineage(stage: str) -> frozenset[str]:
    """The stage and all that come before it."""
    return frozenset({stage}).union(*map(lineage, STAGES[stage].after))


@cache
def settings_reaching(stage: str) -> tuple[str, ...]:
    """The names of all settings on which the stage's results depend."""
    return tuple(sorted({*LANGUAGES, *(name for earlier in lineage(stage) for name in STAGES[earlier].settings)}))


def optional_parts(settings: Mapping[str, Any]) -> list[str]:
    """The engine's parts from optional branches. A part, its stage and its section of the settings share a name."""
    return [part for part in OPTIONAL_PARTS if settings[part]["enabled"]]
