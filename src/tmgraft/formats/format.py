"""What a file format can do. `registry.py` lists the formats, and docs/extending.md shows how to add one."""

from abc import abstractmethod
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import BINARY_MARKS, TextReader
from tmgraft.core.files.sources import Source
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.entries import Document
from tmgraft.formats.labelled import Labelled

# A long job is translated in parts of so many entries.
PART_ENTRIES = 500
# A file of up to this size is held whole, which spares reading it several times.
WHOLE_BYTES = 1 << 18
# A format is told from at least so many characters.
LEAST_HEAD = 4096


@dataclass
class InputFile:
    """A file with the languages that it is read for. Whatever is skipped or repaired in it is added to `counts`."""

    source: Source
    languages: LanguagePair
    counts: Counter[str]
    encoding: str | None = None
    # Whether a job also takes the entries that have an unconfirmed translation.
    redraft: bool = False

    @property
    def name(self) -> str:
        return self.source.name

    @cached_property
    def head(self) -> str:
        """The start of the text, decoded leniently since it may turn out to be a table. A binary file has none."""
        is_binary = next(self.source.chunks(), b"").startswith(BINARY_MARKS)
        head = ""
        for text in () if is_binary else self.reader(is_table=True, counts=Counter()):
            if len(head := head + text) >= LEAST_HEAD:
                break
        return head

    def reader(self, is_table: bool = False, counts: Counter[str] | None = None) -> TextReader:
        codes = self.languages.target, self.languages.source
        return TextReader(self.source, self.counts if counts is None else counts, self.encoding, codes, is_table)


class Format:
    """A format overrides the methods for what it can be: a memory, a glossary, a job, or the output of any job."""

    title: str
    suffixes: tuple[str, ...]
    # Whether its files are taken from a folder or an archive of memories.
    is_memory = False
    # Whether a job's output keeps all of its input, and so may replace it.
    fills_in_place = False
    # Whether it is a document in one language. Of a folder's files, these and those filled in place are translated.
    is_document = False
    # Whether a memory or a glossary with its name is read as plain text.
    reads_as_lines = False

    def recognises(self, file: InputFile) -> bool:
        """Whether the content shows that a file is in this format, whatever its name."""
        return False

    def check_named(self, file: InputFile) -> None:
        """Raise an error if a file that has one of the `suffixes`, but was not recognised, cannot be in this format."""

    def target_labels(self, file: InputFile) -> list[str]:
        """Return the languages that a file says that it is translated into."""
        return []

    def units(self, file: InputFile) -> Iterator[Labelled]:
        raise InputError(f"{file.name} is {self.title}, which cannot be read as a memory.")

    def terms(self, file: InputFile) -> Iterator[Labelled]:
        return self.units(file)

    def parts(self, file: InputFile) -> Iterable[Document]:
        """Return a job as at least one part. It is called again for each pass, unless it returns no iterator."""
        raise InputError(f"{file.name} is {self.title}, which cannot be translated.")

    def converted(self, document: Document, languages: LanguagePair, name: str) -> Document:
        """Return a part of another format's job as one that is written in this format, to the file `name`."""
        raise InputError(f"{name}: {self.title} is written only from {self.title} input. Name the output .tmx or .txt.")


class InPlaceFormat(Format):
    """A bilingual file whose empty targets are filled. A long one is read in parts, to save memory."""

    is_memory = fills_in_place = True

    @abstractmethod
    def whole(self, reader: TextReader, file: InputFile) -> Document: ...

    @abstractmethod
    def in_parts(self, reader: TextReader, file: InputFile) -> Iterable[Document] | None:
        """`reader` has been through the file, and so knows its encoding. Return None if it must be read whole."""

    def parts(self, file: InputFile) -> Iterable[Document]:
        if sum(map(len, islice(file.source.chunks(), 2))) > WHOLE_BYTES:
            deque(reader := file.reader(counts=(counts := Counter[str]())), maxlen=0)
            adds_a_mark = bool("".encode(reader.encoding))
            try:
                parts = None if adds_a_mark else self.in_parts(reader, replace(file, counts=counts))
            except InputError:  # reading it whole places the fault, and allows a text of any length
                parts = None
            if parts:
                file.counts.update(counts)
                return parts
        return [self.whole(file.reader(), file)]


def in_parts[Item](items: Iterator[Item]) -> Iterator[list[Item]]:
    """Yield lists of `PART_ENTRIES` items, and at least one list."""
    yield list(islice(items, PART_ENTRIES))
    yield from iter(lambda: list(islice(items, PART_ENTRIES)), [])
