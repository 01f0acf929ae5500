"""Read translation memories and glossaries in any of the supported formats."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path, PurePath

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import (
    PO_SUFFIXES,
    SPREADSHEET_SUFFIXES,
    TABLE_SUFFIXES,
    XML_SUFFIXES,
    Source,
    file_source,
    find_sources,
)
from tmgraft.core.languages import LanguagePair, normalise_language
from tmgraft.formats.bilingual.labelled import Labelled, fitting_units
from tmgraft.formats.bilingual.po import read_po
from tmgraft.formats.bilingual.spreadsheet import NoColumnsError, is_spreadsheet, read_spreadsheet
from tmgraft.formats.bilingual.table import read_table
from tmgraft.formats.bilingual.tbx import TBX_ROOTS, read_tbx
from tmgraft.formats.bilingual.tmx import read_tmx
from tmgraft.formats.bilingual.xliff import parse_xliff, read_xliff
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import repair, root_name, without_leading_space

logger = logging.getLogger(__name__)

PO_HEAD_CHARACTERS = 1 << 16


class NoPairsError(InputError):
    """The files are sound but hold nothing for the languages asked."""


def read_memories(
    paths: Sequence[Path],
    source: str,
    target: str,
    counts: Counter[str],
    encoding: str | None = None,
    to_check: bool = False,
) -> Iterator[Unit]:
    """Every unit with text in both languages, duplicates included. Skips and repairs are added to `counts`.

    `to_check` also gives the unconfirmed units, and every line of two line-parallel files.
    """
    if normalise_language(source) == normalise_language(target):
        raise InputError(f"The source and target languages are both {source}. Give two different codes.")
    sources, languages = list(find_sources(paths)), LanguagePair(source, target)

    def read(pair: LanguagePair, tally: Counter[str]) -> Iterator[Labelled]:
        return _read_sources(sources, pair, tally, encoding)

    found = False
    for unit in fitting_units(read, languages, counts, to_check):
        found = True
        yield unit
    if not found:
        raise NoPairsError(
            f"{', '.join(map(str, paths))}: no pair with text in both {source} and {target}. "
            f"Language codes found: {_codes_seen(languages)}. Check --source and --target."
        )


def read_glossary(path: Path, source: str, target: str, encoding: str | None = None) -> list[tuple[str, str]]:
    """The terms of a table, spreadsheet or TBX file. A guess at its encoding is logged, and so is any repair."""
    file, languages, repairs = file_source(path), LanguagePair(source, target), Counter[str]()

    def read(pair: LanguagePair, tally: Counter[str]) -> Iterator[Labelled]:
        repairs.clear()
        if is_spreadsheet(file):
            return read_spreadsheet(file, pair, tally, with_notes=True)
        reader = TextReader(file, repairs, encoding, (target, source), is_table=True)
        if file.suffix == ".tbx" or root_name(_head(file, pair, encoding)) in TBX_ROOTS:
            return read_tbx(repair(without_leading_space("".join(reader)), repairs), file.name, pair)
        return read_table(reader, pair, tally, with_notes=True)

    pairs = [(unit.source.text, unit.target.text) for unit in fitting_units(read, languages, Counter())]
    for what, count in repairs.items():
        logger.warning("%s: %s: %d. Check its terms.", path, what, count)
    if not pairs:
        raise InputError(
            f"{path}: no term in both {source} and {target}. Language codes found: {_codes_seen(languages)}. "
            "Give a termbase in these languages, or a table with two columns or a header that names them."
        )
    return pairs


def format_of(source: Source, head: str) -> str:
    """`tmx`, `xliff`, `po`, `table` or `text`, by the content where it is plain and otherwise by the name."""
    root = root_name(head)
    if root in ("tmx", "xliff"):
        return root
    if root in TBX_ROOTS and (source.suffix == ".tbx" or head.lstrip().startswith("<?xml")):
        raise InputError(f"{source.name} is a TBX termbase. Give it as the --glossary of a translation.")
    if source.suffix in XML_SUFFIXES or (root and head.lstrip().startswith("<?xml")):
        found = f"its root element is <{root}>" if root else "it is empty or does not start with an XML element"
        raise InputError(f"{source.name} is not TMX or XLIFF: {found}. Export the memory again.")
    if source.suffix in PO_SUFFIXES or re.search(r'(?m)^msgid ".*"\s+msgstr "', head[:PO_HEAD_CHARACTERS]):
        return "po"
    return "table" if source.suffix in TABLE_SUFFIXES | SPREADSHEET_SUFFIXES else "text"


def _codes_seen(languages: LanguagePair) -> str:
    return ", ".join(sorted(code or "(none)" for code in +languages.seen)) or "none"


def _head(source: Source, languages: LanguagePair, encoding: str | None) -> str:
    """The start of a file's text, decoded leniently since it may turn out to be a table."""
    return next(iter(TextReader(source, None, encoding, (languages.target, languages.source), is_table=True)))


def _read_sources(
    sources: Sequence[Source], languages: LanguagePair, counts: Counter[str], encoding: str | None
) -> Iterator[Labelled]:
    texts = []
    for source in sources:
        if is_spreadsheet(source):
            try:
                yield from read_spreadsheet(source, languages, counts)
            except NoColumnsError:
                if len(sources) == 1:
                    raise
                # A project's folder often holds workbooks of word counts and prices beside its memories.
                counts[f"workbooks skipped for having no columns of the two languages ({Path(source.name).name})"] += 1
            continue
        head = _head(source, languages, encoding)
        kind = format_of(source, head)
        if kind == "text" and "\t" in head and head.count("\t") >= head.strip().count("\n") * 0.9:
            kind = "table"
        reader = TextReader(source, counts, encoding, (languages.target, languages.source), is_table=kind == "table")
        if kind == "tmx":
            yield from read_tmx(reader, source.name, languages, counts)
        elif kind == "xliff":
            root = parse_xliff(repair(without_leading_space("".join(reader)), counts), source.name)
            yield from read_xliff(root, source.name, languages, counts)
        elif kind == "po":
            yield from read_po("".join(reader), source.name, languages, counts)
        elif kind == "table":
            yield from read_table(reader, languages, counts)
        else:
            texts.append(source)
    if len(texts) % 2:
        raise InputError(f"{texts[-1].name} is plain text. Give its line-by-line translation as the next file.")
    for first, second in zip(texts[::2], texts[1::2], strict=True):
        yield from (Labelled(unit, is_line=True) for unit in _read_parallel(first, second, languages, encoding))


def _read_parallel(first: Source, second: Source, languages: LanguagePair, encoding: str | None) -> Iterator[Unit]:
    """The source comes first, unless names such as `a.fr` and `a.en` say otherwise."""
    stems = [PurePath(text.name.lower()).name.removesuffix(".gz").removesuffix(".txt") for text in (first, second)]
    labels = [re.split(r"[._](?=[a-z]{2,3}(?:[-_][a-z]{2})?$)", stem, maxsplit=1)[-1] for stem in stems]
    if LanguagePair(languages.source, languages.target).pick(labels) == (1, 0):
        first, second = second, first
    for number, (source, target) in enumerate(zip_longest(*(read_lines(t, encoding) for t in (first, second))), 1):
        if (source is None or target is None) and (source or target or "").strip():
            short, long = (first, second) if source is None else (second, first)
            raise InputError(f"{short.name} ends before line {number} of {long.name}. They need the same line count.")
        yield Unit(Segment((source or "").strip()), Segment((target or "").strip()))
