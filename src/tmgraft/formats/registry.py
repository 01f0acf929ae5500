"""Find the format of a file, by its content where that is plain and otherwise by its name."""

from collections.abc import Iterator
from functools import cache

from tmgraft.core.files.sources import suffix_of
from tmgraft.core.plugins import load_class, plugins
from tmgraft.formats.documents.lines import Lines
from tmgraft.formats.format import Format, InputFile
from tmgraft.formats.xml.parsing import root_name, wrong_root

PLUGINS = "tmgraft.formats"
FORMATS = (
    "tmgraft.formats.bilingual.spreadsheet:Spreadsheet",
    "tmgraft.formats.bilingual.tmx_format:Tmx",
    "tmgraft.formats.bilingual.xliff_format:Xliff",
    "tmgraft.formats.bilingual.tbx:Tbx",
    "tmgraft.formats.bilingual.po_format:Po",
    "tmgraft.formats.keyed.memory_format:LocaleFiles",
    "tmgraft.formats.bilingual.table:Table",
    "tmgraft.formats.documents.word:Word",
    "tmgraft.formats.documents.html:Html",
    "tmgraft.formats.documents.markdown:Markdown",
    "tmgraft.formats.documents.unreadable:Unreadable",
    "tmgraft.formats.documents.lines:Lines",
)


def all_formats() -> Iterator[Format]:
    """Yield our own formats, and then those of other packages."""
    yield from map(_load, FORMATS)
    yield from map(_load, plugins(PLUGINS).values())


def format_named(name: str) -> Format | None:
    return next((one for one in all_formats() if suffix_of(name) in one.suffixes), None)


def format_of(file: InputFile) -> Format:
    """A file that no format claims is lines of text."""
    named = format_named(file.name)
    candidates = [*map(_load, FORMATS), named] if named else all_formats()
    if found := next((one for one in candidates if one.recognises(file)), None):
        return found
    if root_name(file.head) and file.head.lstrip().startswith("<?xml") and isinstance(named or Lines(), Lines):
        raise wrong_root(file.name, file.head)
    if named:
        named.check_named(file)
    return named or Lines()


@cache
def _load(path: str) -> Format:
    return load_class(path)()  # type: ignore[no-any-return]
