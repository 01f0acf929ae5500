"""The stages of a build, and which settings reach each.

A stage's folder is `results/STAGE/DATA/KEY`. DATA is a digest of the memory's segments, and KEY of the stage's
settings and those of the stages before it. A result that exists is therefore up to date, whichever build made it.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from tmgraft.build.overrides import look_up

LANGUAGES = ("source", "target")


class Stage(NamedTuple):
    settings: tuple[str, ...] = ()
    after: tuple[str, ...] = ()


# A part of an engine has the name of the stage that makes it. An optional one is listed with its switch.
CORE_PARTS = ("memory", "text", "language_model", "phrases", "reordered_phrases", "examples")
OPTIONAL_PARTS = {"patterns": "patterns.enabled", "grammar": "grammar.enabled", "moses": "moses.decode"}
TRAINER = ("moses.path", "moses.train")

STAGES = {
    "extraction": Stage(("memories", "documents", "corrections", "dev", "test", "input")),
    "held_out": Stage(("held_out",)),
    "tags": Stage(),
    "tokenised": Stage(("cleaning",)),
    "memory": Stage(),
    "language_model": Stage(("language_model", *TRAINER), after=("tokenised", "held_out")),
    "alignment": Stage(("alignment",), after=("tokenised",)),
    "text": Stage(after=("alignment", "held_out")),
    "lexicon": Stage(after=("alignment", "held_out")),
    "phrases": Stage(("phrases", *TRAINER), after=("alignment", "held_out")),
    "treebank": Stage(("treebank",), after=("lexicon",)),
    "reordered_alignment": Stage(after=("treebank",)),
    "reordered_phrases": Stage(("phrases", *TRAINER), after=("reordered_alignment",)),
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
    "grammar": Stage(("grammar.max_words",), after=("treebank", "parsed")),
    "grammar_coverage": Stage(("grammar", "test", "input"), after=("grammar", "language_model", "phrases")),
    "tuning": Stage(
        ("dev", "input", "decoder", "seeding", "tuning", "patterns", "grammar"),
        after=(*CORE_PARTS, "patterns", "grammar"),
    ),
    "moses": Stage(after=("tuning",)),
    "engines": Stage(("translation", "moses"), after=("extraction", "moses")),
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


def parts_before(stage: str, settings: Mapping[str, Any]) -> list[str]:
    """The engine's parts that are made before a stage."""
    chosen = [part for part, switch in OPTIONAL_PARTS.items() if look_up(settings, switch)]
    return [part for part in (*CORE_PARTS, *chosen) if part in lineage(stage)]
