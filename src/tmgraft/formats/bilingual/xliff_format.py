"""XLIFF as a memory and as a job."""

import re
from collections import Counter
from collections.abc import Iterator

from tmgraft.core.files.decoding import TextReader
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.bilingual.xliff import UNITS, parse_xliff, read_xliff
from tmgraft.formats.bilingual.xliff_document import XliffDocument
from tmgraft.formats.bilingual.xliff_survey import Survey
from tmgraft.formats.format import PART_ENTRIES, InPlaceFormat, InputFile
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.xml.parsing import repair, repaired_chunks, root_name, without_leading_space, wrong_root
from tmgraft.formats.xml.parts import XmlPart, xml_parts

# A unit's hints may come from these two outside it: the group of a plural's forms, and a file's size profiles.
PLURAL_GROUP, PROFILES = re.compile("x-gettext-plurals"), "profiles"


class Xliff(InPlaceFormat):
    title, suffixes = "XLIFF", (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff")

    def recognises(self, file: InputFile) -> bool:
        return root_name(file.head) == "xliff"

    def check_named(self, file: InputFile) -> None:
        raise wrong_root(file.name, file.head)

    def units(self, file: InputFile) -> Iterator[Labelled]:
        root = parse_xliff(repair(without_leading_space("".join(file.reader())), file.counts), file.name)
        return read_xliff(root, file.name, file.languages, file.counts)

    def whole(self, reader: TextReader, languages: LanguagePair, counts: Counter[str]) -> XliffDocument:
        text, survey = repair(without_leading_space("".join(reader)), counts), Survey(languages)
        document = XliffDocument(reader, XmlPart(text, 0, len(text)), survey)
        document.add_to_survey()
        survey.finish(reader.source.name, counts)
        return document

    def in_parts(self, reader: TextReader, languages: LanguagePair, counts: Counter[str]) -> "XliffParts":
        return XliffParts(reader, languages, counts)


class XliffParts:
    """A long file, a few units at a time. The parts, end to end, are what the whole would be."""

    def __init__(self, reader: TextReader, languages: LanguagePair, counts: Counter[str]) -> None:
        self._reader, self._survey = reader, Survey(languages)
        for part in self._parts(counts):
            part.add_to_survey()
        self._survey.finish(reader.source.name, counts)

    def __iter__(self) -> Iterator[XliffDocument]:
        return self._parts(Counter())

    def _parts(self, counts: Counter[str]) -> Iterator[XliffDocument]:
        chunks = map(bytes.decode, repaired_chunks(self._reader.again(), self._reader.source.name, counts))
        before = 0, 0
        for part in xml_parts(chunks, UNITS, PART_ENTRIES, PROFILES, PLURAL_GROUP.search):
            document = XliffDocument(self._reader, part, self._survey, before)
            before = document.files_so_far, document.lines_so_far
            yield document
