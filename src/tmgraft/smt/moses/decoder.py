"""Modes `direct` and `xml` on Moses, which stays running and answers a line at a time."""

import re
import subprocess
import weakref
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryFile
from threading import Lock

from tmgraft.smt.decoder.markup import split_words, write_markup
from tmgraft.smt.decoder.request import Output, Request
from tmgraft.smt.moses.export import DIRECT_INI, XML_INI
from tmgraft.smt.moses.programs import DECODER, moses_program, program_failed

OPTIONS = ("-xml-input", "exclusive", "-report-segmentation", "-print-alignment-info", "-threads", "1", "-verbose", "0")
PHRASE = re.compile(r"([^|]*)\|(\d+)-\d+\|")
# These would end an attribute early. Only the language model sees the change, as the forced words are ours already.
OUTSIDE_ATTRIBUTES = str.maketrans({'"': "＂", "\\": "＼"})


class MosesDecoder:
    def __init__(self, installation: str, folder: Path) -> None:
        self._program, self._folder = moses_program(installation, DECODER), folder
        self._running: dict[str, _Process] = {}
        self._lock = Lock()

    def translate(self, requests: Sequence[Request]) -> list[Output]:
        return [self._translate(request) if request.words else Output([], [], []) for request in requests]

    def _translate(self, request: Request) -> Output:
        forced = [span._replace(words=[w.translate(OUTSIDE_ATTRIBUTES) for w in span.words]) for span in request.forced]
        ini = XML_INI if request.reordered else DIRECT_INI
        with self._lock:
            process = self._running.pop(ini, None) or _Process(self._program, self._folder, ini)
            answer = process.ask(write_markup(request._replace(forced=forced)))
            self._running[ini] = process  # one that failed is started again for the next request
        return read_answer(answer, request)


def read_answer(line: str, request: Request) -> Output:
    """Read phrases with their source spans, followed by the word links."""
    phrases, _, links = line.rpartition(" |||")
    forced = {span.start: index for index, span in enumerate(request.forced)}
    taken = {position for span in request.forced for position in range(span.start, span.stop)}
    pairs = [(int(source), int(target)) for source, target in (link.split("-") for link in links.split())]
    output = Output([], [pair for pair in pairs if pair[0] not in taken], [])
    for words, start in PHRASE.findall(phrases):
        if (index := forced.get(int(start))) is not None:
            output.forced.append((index, len(output.words)))
        output.words.extend(split_words(words) if index is None else request.forced[index].words)
    return output


class _Process:
    def __init__(self, program: Path, folder: Path, ini: str) -> None:
        with ExitStack() as stack:
            self._program, self._said = program, stack.enter_context(TemporaryFile())
            streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._moses = stack.enter_context(
                subprocess.Popen([program, "-f", ini, *OPTIONS], cwd=folder, stderr=self._said, bufsize=0, **streams)  # type: ignore[call-overload]
            )
            weakref.finalize(self, stack.pop_all().close)

    def ask(self, line: str) -> str:
        with suppress(BrokenPipeError):
            self._moses.stdin.write(line.encode() + b"\n")
        if not (answer := self._moses.stdout.readline()):
            status = self._moses.wait()
            self._said.seek(0)
            raise program_failed(self._program, status, self._said.read())
        return answer.decode()
