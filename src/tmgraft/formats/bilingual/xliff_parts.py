"""Fill a long XLIFF file a few units at a time. The parts, end to end, are what the whole would be."""

import re
from collections import Counter
from collections.abc import Iterator

from tmgraft.core.files.decoding import TextReader
from tmgraft.formats.bilingual.xliff import UNITS
from tmgraft.formats.bilingual.xliff_document import XliffDocument
from tmgraft.formats.bilingual.xliff_survey import Survey
from tmgraft.formats.xml.parsing import repaired_chunks
from tmgraft.formats.xml.parts import xml_parts

# A unit's hints may come from these two outside it: the group of a plural's forms, and a file's size profiles.
PLURAL_GROUP, PROFILES = re.compile("x-gettext-plurals"), "profiles"


class XliffParts:
    """A fault is refused as an `InputError`, but its place is counted from the start of its part."""

    def __init__(self, reader: TextReader, source: str, target: str, counts: Counter[str], size: int) -> None:
        """A part has `size` units. `reader` has been through the file."""
        self._reader, self._size, self._survey = reader, size, Survey((source, target))
        for part in self._parts(counts):
            part.add_to_survey()
        counts.update(self._survey.misfits())
        self.has_empty = bool(self._survey.files_to_fill)

    def __iter__(self) -> Iterator[XliffDocument]:
        return self._parts(Counter())

    def _parts(self, counts: Counter[str]) -> Iterator[XliffDocument]:
        chunks = map(bytes.decode, repaired_chunks(self._reader.again(), self._reader.source.name, counts))
        files = 0
        for part in xml_parts(chunks, UNITS, self._size, PROFILES, PLURAL_GROUP.search):
            document = XliffDocument(self._reader, part, self._survey, files)
            files = document.files_so_far
            yield document
