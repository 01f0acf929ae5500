"""XLIFF as a memory and as a job."""

import re
from collections import Counter
from collections.abc import Iterator

from tmgraft.core.files.decoding import TextReader
from tmgraft.formats.bilingual.xliff import UNITS, parse_xliff, read_xliff
from tmgraft.formats.bilingual.xliff_document import XliffDocument
from tmgraft.formats.bilingual.xliff_survey import Survey
from tmgraft.formats.format import PART_ENTRIES, InPlaceFormat, InputFile
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.xml.parsing import repair, repaired_chunks, root_name, without_leading_space, wrong_root
from tmgraft.formats.xml.parts import XmlPart, xml_parts

# A unit's hints may come from these two outside it: the group of a plural's forms, and a file's size profiles.
PLURAL_GROUP, PROFILES = re.compile("x-gettext-plurals"), "profiles"
TARGET_LABEL = re.compile(r"""<[^<>]*?\s(?:target-language|trgLang)\s*=\s*["']([^"'<>]+)""")


class Xliff(InPlaceFormat):
    title, suffixes = "XLIFF", (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff")

    def recognises(self, file: InputFile) -> bool:
        return root_name(file.head) == "xliff"

    def check_named(self, file: InputFile) -> None:
        raise wrong_root(file.name, file.head)

    def target_labels(self, file: InputFile) -> list[str]:
        return TARGET_LABEL.findall("".join(file.reader(counts=Counter())))

    def units(self, file: InputFile) -> Iterator[Labelled]:
        root = parse_xliff(repair(without_leading_space("".join(file.reader())), file.counts), file.name)
        return read_xliff(root, file.name, file.languages, file.counts)

    def whole(self, reader: TextReader, file: InputFile) -> XliffDocument:
        text, survey = repair(without_leading_space("".join(reader)), file.counts), Survey(file.languages, file.redraft)
        document = XliffDocument(reader, XmlPart(text, 0, len(text)), survey)
        document.add_to_survey()
        survey.finish(file.name, file.counts)
        return document

    def in_parts(self, reader: TextReader, file: InputFile) -> XliffParts:
        return XliffParts(reader, file)


class XliffParts:
    """A long file, a few units at a time. The parts, end to end, are what the whole would be."""

    def __init__(self, reader: TextReader, file: InputFile) -> None:
        self._reader, self._survey = reader, Survey(file.languages, file.redraft)
        for part in self._parts(file.counts):
            part.add_to_survey()
        self._survey.finish(file.name, file.counts)

    def __iter__(self) -> Iterator[XliffDocument]:
        return self._parts(Counter())

    def _parts(self, counts: Counter[str]) -> Iterator[XliffDocument]:
        chunks = map(bytes.decode, repaired_chunks(self._reader.again(), self._reader.source.name, counts))
        before = 0, 0
        for part in xml_parts(chunks, UNITS, PART_ENTRIES, PROFILES, PLURAL_GROUP.search):
            document = XliffDocument(self._reader, part, self._survey, before)
            before = document.files_so_far, document.lines_so_far
            yield document
