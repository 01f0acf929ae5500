"""Read translation memories and glossaries in any of the supported formats."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest
from pathlib import Path, PurePath

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import PO_SUFFIXES, TABLE_SUFFIXES, XML_SUFFIXES, Source, file_source, find_sources
from tmgraft.core.languages import LanguagePair, normalise_language
from tmgraft.formats.bilingual.po import read_po
from tmgraft.formats.bilingual.table import read_table
from tmgraft.formats.bilingual.tmx import read_tmx
from tmgraft.formats.bilingual.xliff import parse_xliff, read_xliff
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import repair, root_name, without_leading_space

PO_HEAD_CHARACTERS = 1 << 16


class NoPairsError(InputError):
    """The files are sound but hold nothing for the languages asked."""


def read_memories(
    paths: Sequence[Path], source: str, target: str, counts: Counter[str], encoding: str | None = None
) -> Iterator[Unit]:
    """Every unit with text in both languages, duplicates included. Skips and repairs are added to `counts`."""
    if normalise_language(source) == normalise_language(target):
        raise InputError(f"The source and target languages are both {source}. Give two different codes.")
    languages, found = LanguagePair(source, target), False
    for unit in _read_sources(find_sources(paths), languages, counts, encoding):
        if unit.source.text.strip() and unit.target.text.strip():
            found = True
            yield unit
        else:
            counts["units skipped for having no text on one side"] += 1
    if not found:
        codes = ", ".join(sorted(code or "(none)" for code in +languages.seen)) or "none"
        raise NoPairsError(
            f"{', '.join(map(str, paths))}: no pair with text in both {source} and {target}. "
            f"Language codes found: {codes}. Check --source and --target."
        )


def read_glossary(path: Path, source: str, target: str, encoding: str | None = None) -> list[tuple[str, str]]:
    rows = read_table(file_source(path), LanguagePair(source, target), Counter(), encoding, with_notes=True)
    pairs = [pair for pair in rows if all(pair)]
    if not pairs:
        raise InputError(f"{path}: no term in both {source} and {target}. Give two columns, or name them in a header.")
    return pairs


def format_of(source: Source, head: str) -> str:
    """`tmx`, `xliff`, `po`, `table` or `text`, by the content where it is plain and otherwise by the name."""
    root = root_name(head)
    if root in ("tmx", "xliff"):
        return root
    if source.suffix in XML_SUFFIXES or (root and head.lstrip().startswith("<?xml")):
        found = f"its root element is <{root}>" if root else "it is empty or does not start with an XML element"
        raise InputError(f"{source.name} is not TMX or XLIFF: {found}. Export the memory again.")
    if source.suffix in PO_SUFFIXES or re.search(r'(?m)^msgid ".*"\s+msgstr "', head[:PO_HEAD_CHARACTERS]):
        return "po"
    return "table" if source.suffix in TABLE_SUFFIXES else "text"


def _read_sources(
    sources: Iterable[Source], languages: LanguagePair, counts: Counter[str], encoding: str | None
) -> Iterator[Unit]:
    texts = []
    for source in sources:
        chunks = iter(TextReader(source, counts, encoding, (languages.target, languages.source)))
        head = next(chunks)
        kind, content = format_of(source, head), chain([head], chunks)
        if kind == "tmx":
            yield from read_tmx(content, source.name, languages, counts)
        elif kind == "xliff":
            root = parse_xliff(repair(without_leading_space("".join(content)), counts), source.name)
            yield from read_xliff(root, source.name, languages, counts)
        elif kind == "po":
            yield from read_po("".join(content), source.name, languages, counts)
        elif kind == "table" or ("\t" in head and head.count("\t") >= head.strip().count("\n") * 0.9):
            yield from (Unit(Segment(a), Segment(b)) for a, b in read_table(source, languages, counts, encoding))
        else:
            texts.append(source)
    if len(texts) % 2:
        raise InputError(f"{texts[-1].name} is plain text. Give its line-by-line translation as the next file.")
    for first, second in zip(texts[::2], texts[1::2], strict=True):
        yield from _read_parallel(first, second, languages, encoding)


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
