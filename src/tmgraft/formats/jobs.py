"""Open a file that is to be translated. It is read in parts, so that a long one needs little memory."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tmgraft.core.files.sources import Source
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.entries import Document
from tmgraft.formats.format import InputFile
from tmgraft.formats.registry import format_named, format_of


class Job:
    """It can be gone through several times, and has at least one part. Only the first time adds to `counts`.

    The parts are written in the input's format, unless the name `output` asks for another.
    """

    def __init__(
        self,
        file: Source,
        source: str,
        target: str,
        counts: Counter[str],
        encoding: str | None = None,
        output: str = "",
        redraft: bool = False,
    ) -> None:
        self.file = InputFile(file, LanguagePair(source, target), counts, encoding, redraft)
        self.format, self._output = format_of(self.file), output
        self.output_format = (output and format_named(output)) or self.format
        self._parts: Iterable[Document] | None = None

    @property
    def fills_in_place(self) -> bool:
        return self.format.fills_in_place and type(self.output_format) is type(self.format)

    def __iter__(self) -> Iterator[Document]:
        if self._parts is None or isinstance(self._parts, Iterator):
            self._parts = self.format.parts(self.file)
            self.file = replace(self.file, counts=Counter())
        for part in self._parts:
            is_same = type(self.output_format) is type(self.format)
            yield part if is_same else self.output_format.converted(part, self.file.languages, self._output)
        self.file.source.check_unchanged()
