"""Refuse a structured file that no format reads. Translating it line by line would corrupt it."""

import json
import re
from contextlib import suppress
from typing import NoReturn

from tmgraft.core.errors import InputError
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.entries import Document
from tmgraft.formats.format import Format, InputFile

KINDS = {
    "JSON": ".json .jsonl .json5 .jsonc .arb .ipynb .xcstrings",
    "YAML": ".yaml .yml",
    "XML": ".xml .svg .dita .ditamap .dbk .page .resx .resw .ts .plist .stringsdict .ui .xaml",
    "a file of keys and values": ".properties .ini .toml .cfg .conf .desktop .strings .ftl .rc",
    "a file of subtitles": ".srt .vtt .ass .ssa .ttml",
    "reStructuredText": ".rst",
    "AsciiDoc": ".adoc .asciidoc",
    "TeX": ".tex .texi .texinfo",
    "marked-up text": ".mdx .org .textile .wiki .mediawiki .pod .typ",
    "RTF": ".rtf",
    "PDF": ".pdf",
    "an office file": ".doc .odt .fodt .ott .ppt .pptx .odp .pages .idml .epub",
    "source code": ".js .jsx .tsx .vue .php .py .rb .java .css",
}
KIND_OF = {suffix: kind for kind, suffixes in KINDS.items() for suffix in suffixes.split()}
JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:')


class Unreadable(Format):
    title, suffixes, reads_as_lines = "a structured file", tuple(KIND_OF), True

    def recognises(self, file: InputFile) -> bool:
        """JSON and RTF show what they are under any name but that of plain text."""
        return file.source.suffix != ".txt" and bool(_kind_by_content(file.head))

    def parts(self, file: InputFile) -> NoReturn:
        kind = KIND_OF.get(file.source.suffix) or _kind_by_content(file.head)
        raise InputError(
            f"{file.name} is {kind}, which `translate` cannot read. Convert it to XLIFF, PO, Markdown, HTML or .docx, "
            "or name it .txt if each line is plain text."
        )

    def converted(self, document: Document, languages: LanguagePair, name: str) -> Document:
        return document


def _kind_by_content(head: str) -> str:
    with suppress(ValueError, RecursionError):
        if head.lstrip().startswith("[") and any(isinstance(one, str) for one in json.loads(head)):
            return "JSON"
    return "JSON" if JSON_START.match(head) else "RTF" if head.startswith("{\\rtf") else ""
