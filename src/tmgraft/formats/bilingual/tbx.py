"""Read the terms of a TBX termbase: ISO 30042 of 2008 and of 2019, and TBX-Min."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple, NoReturn

from lxml import etree

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import check_length
from tmgraft.core.languages import LanguagePair, closeness
from tmgraft.formats.bilingual.flags import READ_ONLY, split_flags
from tmgraft.formats.bilingual.tmx import language_of
from tmgraft.formats.format import Format, InputFile
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import local_name, parse_whole, repair, root_name, without_leading_space

TBX_ROOTS = {"martif", "tbx", "TBX"}
ENTRIES, LANGUAGE_SECTIONS, TERM_SECTIONS = (
    ("termEntry", "conceptEntry"),
    ("langSet", "langSec"),
    ("tig", "ntig", "termSec"),
)
# A data category is named by a `type`, or in the 2019 style by its own element.
STATUS_CATEGORIES = {"administrativestatus", "normativeauthorization", "usagestatus", "termstatus", "status", "usage"}
BARRED = re.compile(r"deprecated|superseded|forbidden|obsolete|not ?recommended|rejected|do ?not ?use|banned")
PREFERRED = re.compile("preferred|standardi[sz]ed|recommended")
# The values by which each kind of note says that a term stays as it is.
KEEPING_NOTES = dict.fromkeys(["translationneeded", "translatable", "translate"], ("no", "false")) | dict.fromkeys(
    ["donottranslate", "dnt", "nontranslatable", "untranslatable"], ("yes", "true")
)


class Standing(IntEnum):
    PREFERRED = 0
    UNMARKED = 1
    ADMITTED = 2
    BARRED = 3


class Term(NamedTuple):
    standing: Standing
    text: str


class Tbx(Format):
    title, suffixes = "TBX", (".tbx",)

    def recognises(self, file: InputFile) -> bool:
        return root_name(file.head) in TBX_ROOTS

    def terms(self, file: InputFile) -> Iterator[Labelled]:
        return read_tbx(repair(without_leading_space("".join(file.reader())), file.counts), file.name, file.languages)

    def units(self, file: InputFile) -> NoReturn:
        raise InputError(f"{file.name} is a TBX termbase. Give it as the --glossary of a translation.")

    parts = units


def read_tbx(text: str, name: str, languages: LanguagePair) -> Iterator[Labelled]:
    """Each source term with the best target term of its concept.

    A barred source term still names its concept, so it is kept. A term of several concepts goes with the one in which
    it, and then its translation, stands highest.
    """
    root = parse_whole(text, name, ENTRIES)
    if local_name(root) not in TBX_ROOTS:
        raise InputError(f"{name} is not TBX: its root element is <{local_name(root)}>. Export the termbase again.")
    best: dict[str, tuple[tuple[Standing, Standing], Labelled]] = {}
    for entry in root.iter(*_in_any_namespace(ENTRIES)):
        terms = _terms_by_language(entry, name)
        codes = list(terms)
        if _is_kept(entry):
            names = (term.text for code in codes if closeness(code, languages.source) for term in terms[code])
            best |= {
                one: ((Standing.PREFERRED, Standing.PREFERRED), Labelled(Unit(Segment(one), Segment(one))))
                for one in names
            }
            continue
        if not (picked := languages.pick(codes)):
            continue
        labels = (codes[picked[0]], codes[picked[1]])
        target = min(terms[labels[1]], key=lambda term: term.standing)
        for source in terms[labels[0]] if target.standing != Standing.BARRED else ():
            rank = (source.standing, target.standing)
            if source.text not in best or rank < best[source.text][0]:
                best[source.text] = rank, Labelled(Unit(Segment(source.text), Segment(target.text)), labels)
    return (found for _, found in best.values())


def _terms_by_language(entry: etree._Element, name: str) -> dict[str, list[Term]]:
    terms: dict[str, list[Term]] = {}
    entry_is_barred = _standing(entry) == Standing.BARRED
    for language in entry.iterchildren(*_in_any_namespace(LANGUAGE_SECTIONS)):
        is_barred = entry_is_barred or _standing(language) == Standing.BARRED
        for section in language.iterchildren(*_in_any_namespace(TERM_SECTIONS)):
            term = next(section.iter("{*}term"), None)
            if term is not None and (text := " ".join("".join(term.itertext()).split())):
                check_length(text, f"{name}, line {term.sourceline}")
                standing = Standing.BARRED if is_barred else _standing(section)
                terms.setdefault(language_of(language), []).append(Term(standing, text))
    return terms


def _is_kept(entry: etree._Element) -> bool:
    """Whether a concept is marked as not to be translated, by Weblate's flag or by a note."""
    for element in entry.iter(etree.Element):
        category = re.sub(r"^x-|[\W_]", "", element.get("type", local_name(element)).lower())
        value = (element.text or "").strip().lower()
        if READ_ONLY in split_flags(element.get("weblate-flags", "")) or element.get("translate") == "no":
            return True
        if value in KEEPING_NOTES.get(category, ()):
            return True
    return False


def _standing(section: etree._Element) -> Standing:
    """What a section says of itself, and not of the sections inside it."""
    statuses = [flag for flag in split_flags(section.get("weblate-flags", "")) if flag == "forbidden"]
    for child in section.iterchildren(etree.Element):
        for note in () if local_name(child) in LANGUAGE_SECTIONS + TERM_SECTIONS else child.iter(etree.Element):
            category, value = note.get("type", local_name(note)).lower(), (note.text or "").strip().lower()
            if category in STATUS_CATEGORIES:
                statuses.append(value)
            elif value in ("true", "yes"):  # some tools have a switch for each status
                statuses.append(category)
    if any(map(BARRED.match, statuses)):
        return Standing.BARRED
    if any(map(PREFERRED.match, statuses)):
        return Standing.PREFERRED
    return Standing.ADMITTED if any(status.startswith("admitted") for status in statuses) else Standing.UNMARKED


def _in_any_namespace(names: tuple[str, ...]) -> list[str]:
    return [f"{{*}}{name}" for name in names]
