"""The map of a language's distinct tags, which says whether each one's content is translated or kept."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.json_lines import write_json_lines
from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.markup import ESCAPED, attribute_texts, tag_type
from tmgraft.text.syntax.tag_content import keeps_content, tag_family

CONTENT = {"keep": True, "translate": False}
# A tag keeps its content if translators left it alone this often. Names of programs, which are translated now and
# then, stay below that share, and commands and file names above it.
KEPT_SHARE, FEWEST_EXAMPLES = 0.8, 5


class MappedTag(NamedTuple):
    """`translatable` is about its attributes. Only an opening tag has a `content`."""

    number: int
    occurrences: int
    kind: str
    escaped: bool
    translatable: bool
    code: str
    content: str | None = None


def learn_kept_tags(pairs: Iterable[tuple[Segment, Segment]]) -> dict[str, bool]:
    """The families of tags whose content the translations have unchanged. The segments' markup must be lifted."""
    seen, unchanged = Counter[str](), Counter[str]()
    for source, target in pairs:
        if source.text != target.text:  # an untranslated pair says nothing
            translated = set(_contents(target))
            for family, content in set(_contents(source)):
                seen[family] += 1
                unchanged[family] += (family, content) in translated
    kept = (
        family for family, count in seen.items() if count >= FEWEST_EXAMPLES and unchanged[family] >= KEPT_SHARE * count
    )
    decided = dict.fromkeys(sorted(kept), True)
    # A class of its own, as in <span class="menu">, must not inherit what was learned of the bare name.
    heirs = (
        family for family in sorted(seen.keys() - decided) if keeps_content(family, decided) > keeps_content(family, {})
    )
    return decided | dict.fromkeys(heirs, False)


def map_tags(tags: Mapping[Tag, int], kept_tags: Mapping[str, bool]) -> list[MappedTag]:
    """From tags with their counts; most frequent first. Tags that differ only in translatable text are one."""
    counts = Counter[tuple[str, bool, bool, str]]()
    for tag, count in tags.items():
        counts[tag.kind, tag.key == ESCAPED, bool(attribute_texts([tag])), tag_type(tag.code)] += count
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    mapped = (MappedTag(number, count, *tag) for number, (tag, count) in enumerate(ranked, start=1))
    names = {keeps: name for name, keeps in CONTENT.items()}
    return [
        tag._replace(content=names[keeps_content(tag.code, kept_tags)] if tag.kind == "open" else None)
        for tag in mapped
    ]


def number_families(*maps: Iterable[MappedTag]) -> dict[str, int]:
    """The number of each meta-tag, the same in both languages."""
    families = dict.fromkeys(tag_family(tag.code) for tags in maps for tag in tags if tag.kind != "close")
    return {family: number for number, family in enumerate(families, start=1)}


def write_tag_map(path: Path, tags: Iterable[MappedTag]) -> None:
    write_json_lines(path, (tag._asdict() for tag in tags))


def read_tag_map(path: Path) -> list[MappedTag]:
    return [MappedTag(**json.loads(line)) for line in path.read_text(encoding="utf-8").split("\n") if line]


def read_own_map(path: Path, encoding: str | None = None) -> dict[str, bool]:
    """A user's map: an edited copy of ours, or only some lines of one. Each needs its `code` and `content`."""
    decided = {}
    for number, line in enumerate(read_lines(file_source(path), encoding), start=1):
        try:
            record = json.loads(line if line.strip() else '{"content": null}')
            if record["content"] is not None:
                decided[tag_type(record["code"].strip())] = CONTENT[record["content"].strip().lower()]
        except ValueError, KeyError, TypeError, AttributeError, RecursionError:
            example = '{"code": "<cmd>", "content": "keep"}'
            raise InputError(f'{path}, line {number}: expected a line such as {example}, or "translate".') from None
    return decided


def _contents(segment: Segment) -> Iterator[tuple[str, str]]:
    """The family and text of each pair of tags that holds a word. Emphasis is left out, and tags without a code."""
    opened = {tag.pair: tag for tag in segment.tags if tag.kind == "open" and any(map(str.isalpha, tag.code))}
    for tag in segment.tags:
        if tag.kind == "close" and tag.pair in opened:
            content = segment.text[opened[tag.pair].offset : tag.offset].strip()
            if sum(map(str.isalpha, content)) > 1:
                yield tag_family(opened[tag.pair].code), content
