"""Put a language pair's cascade together from the shipped files, the locale data and the user's own files."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource
from tmgraft.text.prepare import Preparer
from tmgraft.transducers.cascade.cascade import WORD_CLASSES, Cascade
from tmgraft.transducers.cascade.locale_rules import date_rules, name_rules
from tmgraft.transducers.cascade.rule_text import RuleLine, parse_transducer, split_lines
from tmgraft.transducers.chart.written import WrittenTransducer

# The order of Vogel and Ney's Table 1, with protected tokens added.
STAGES = ("names", "spelling", "protected", "numbers", "dates", WORD_CLASSES, "grammar")
VALUE_STAGES = ("protected", "numbers", "dates")
LOCALE_RULES = {"names": name_rules, "dates": date_rules}
CLASS_LABELS = {"NOUN", "ADJ"}
LANGUAGES_IN_NAME = re.compile(r"\.([a-z]{2,3})-([a-z]{2,3})\.[^.]+$")


class Shipped(NamedTuple):
    """A folder of transducers, and the tokenisers to read them with, in the place of the installed ones."""

    folder: Path
    source: Preparer
    target: Preparer


def assemble_cascade(
    source_language: str,
    target_language: str,
    word_classes: WrittenTransducer | None = None,
    user_files: Sequence[Path] = (),
    stages: Sequence[str] = STAGES,
    shipped: Shipped | None = None,
) -> Cascade:
    """A user's file runs as early as it can: just after the last transducer that makes a label that it uses."""
    folder, source, target = shipped or (resource("transducers"), Preparer(source_language), Preparer(target_language))
    languages = primary_language(source_language), primary_language(target_language)
    given = {stage: _shipped_lines(folder, stage, source_language, target_language) for stage in stages}
    own = {path: _file_lines(path) for path in user_files}
    labels = CLASS_LABELS | {line.label for both in given.values() for lines in both for line in lines}
    labels |= {line.label for lines in own.values() for line in lines}
    labels |= {label[1:-1] for label in word_classes.made_labels()} if word_classes else set()

    def parsed(name: str, forward: Iterable[RuleLine], backward: Iterable[RuleLine]) -> WrittenTransducer:
        rules = parse_transducer(name, forward, labels, source, target).written
        reverse = parse_transducer(name, backward, labels, target, source).reversed().written
        return WrittenTransducer(name, [*rules, *reverse], spelled=name != "grammar")

    transducers = [word_classes if stage == WORD_CLASSES else parsed(stage, *given[stage]) for stage in stages]
    cascade = [transducer for transducer in transducers if transducer and transducer.written]
    for path, lines in own.items():
        added = parsed(path.name, [], lines) if _is_backward(path, languages) else parsed(path.name, lines, [])
        used = added.used_labels()
        needed = [place for place, transducer in enumerate(cascade, start=1) if used & transducer.made_labels()]
        cascade.insert(max(needed, default=0), added)
    return Cascade(cascade)


def _shipped_lines(folder: Path, stage: str, source: str, target: str) -> tuple[list[RuleLine], list[RuleLine]]:
    """A stage's rules that are written from source to target, and those that are written the other way."""
    first, second = primary_language(source), primary_language(target)
    general, forward, backward = (
        _file_lines(path) if (path := folder / f"{stage}{pair}.txt").exists() else []
        for pair in ("", f".{first}-{second}", f".{second}-{first}")
    )
    local = LOCALE_RULES[stage](source, target) if stage in LOCALE_RULES else []
    return [*general, *local, *forward], backward


def _file_lines(path: Path) -> list[RuleLine]:
    return list(split_lines(str(path), read_lines(file_source(path))))


def _is_backward(path: Path, languages: tuple[str, str]) -> bool:
    """A name such as `menus.fr-en.txt` gives a file's direction. Without one it is the engine's."""
    found = LANGUAGES_IN_NAME.search(path.name)
    if found and {*found.groups()} != {*languages}:
        raise InputError(f"{path} is named for other languages than {'-'.join(languages)}. Rename it or leave it out.")
    return bool(found and found.groups() != languages)
