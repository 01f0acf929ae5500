"""Translate lines of text, or pre-translate a TMX, XLIFF or PO file."""

import argparse
import io
import logging
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import cast

from tmgraft.cli.common import (
    add_cores,
    add_database,
    add_encoding,
    add_engine,
    add_syntax,
    input_source,
    report_counts,
)
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.decoding import read_line_batches
from tmgraft.core.files.inputs import check_writable
from tmgraft.core.files.sources import Source
from tmgraft.core.progress import Bar, with_progress
from tmgraft.engine.delivery import deliver
from tmgraft.engine.engine import Engine
from tmgraft.engine.kernels import compile_kernels
from tmgraft.engine.summary import JobSummary
from tmgraft.engine.translation import Translation
from tmgraft.formats.bilingual.lines import Document, LineDocument, may_be_document
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.segment import Segment

# Where the output carries the warnings, standard error repeats only so many.
REPEATED_WARNINGS = 10
logger = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument("input", type=Path, nargs="?", metavar="INPUT", help="a file (default: standard input)")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write here; a name that ends in .tmx gives TMX")
    parser.add_argument("--mode", help="tm, direct, xml, hybrid, stsg or patterns (default: the engine's own)")
    parser.add_argument("--json", action="store_true", help="print one object a segment, with its match and spans")
    parser.add_argument("--glossary", type=Path, metavar="FILE", help="terms to force, as TBX or a table")
    parser.add_argument("--min-confidence", type=_share, default=0.0, metavar="X", help="leave weaker units unfilled")
    add_syntax(parser)
    parser.add_argument("--parses", type=Path, metavar="FILE", help="trees of the input, for mode stsg")
    add_database(parser, "match against")
    add_encoding(parser)
    add_cores(parser)


def run(arguments: argparse.Namespace) -> None:
    out = None if arguments.out == Path("-") else arguments.out
    counts, summary = Counter[str](), JobSummary()
    with closing(
        _translated(Engine.load(arguments.folder, arguments.database), arguments, out, counts, summary)
    ) as outputs:
        if out:
            write_atomically(out, _gzipped(outputs) if out.suffix == ".gz" else outputs)
        for data in outputs:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
    report_counts(+counts)
    if summary.segments.total() > 1 or summary.unfilled or (arguments.input and summary.segments):
        print(*summary.lines(), sep="\n", file=sys.stderr)


def _share(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= 1:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 1, such as 0.6")


def _gzipped(pieces: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(9, wbits=zlib.MAX_WBITS + 16)
    yield from map(packer.compress, pieces)
    yield packer.flush()


def _translated(
    engine: Engine, arguments: argparse.Namespace, out: Path | None, counts: Counter[str], summary: JobSummary
) -> Generator[bytes, None, None]:
    done, least, bar, frame = 0, arguments.min_confidence, Bar(), (b"", b"")
    for number, (document, translations) in enumerate(_parts(engine, arguments, out, counts, bar)):
        bar.clear()
        has_room = arguments.json or not isinstance(document, LineDocument)
        told = _warning_lines(translations, done + 1, least)
        for line in told[: max(REPEATED_WARNINGS - summary.warnings.total(), 0)] if has_room else told:
            logger.warning("%s", line)
        for place, translation in enumerate(translations, start=done + 1):
            if translation.error:
                logger.warning("segment %d (%.40r) is untranslated: %s", place, translation.source, translation.error)
                counts["segments that failed"] += 1
        summary.add(document.segments, translations, least)
        done += len(translations)
        if arguments.json:
            yield "".join(json_line(translation.as_json(least)) + "\n" for translation in translations).encode()
        else:
            frame = getattr(document, "frame", frame)  # each part is a whole file, and the parts share one frame
            yield (
                deliver(document, translations, least).removesuffix(frame[1]).removeprefix(frame[0] if number else b"")
            )
    yield frame[1]


def _parts(
    engine: Engine, arguments: argparse.Namespace, out: Path | None, counts: Counter[str], bar: Bar
) -> Iterator[tuple[Document, list[Translation]]]:
    """A job is read several times and never held. The first time counts it, and finds its faults."""
    languages, glossary = (engine.source_language, engine.target_language), None
    if arguments.glossary:
        from tmgraft.formats.bilingual.memories import read_glossary

        glossary = read_glossary(arguments.glossary, *languages, arguments.encoding)
    translator = engine.translator(arguments.mode, glossary)
    is_compiled = not translator.drafter.compiles_ahead
    for job in _jobs(arguments, out, languages, counts):
        count = sum(len(part.segments) for part in job())
        translator.read_job((one for part in job() for one in part.segments), arguments.syntax)
        if arguments.parses:
            translator.use_parses([one for part in job() for one in part.segments], arguments.parses)
        if count and not is_compiled:
            compile_kernels(engine.models.parts, arguments.cores if engine.may_fork else 1)
            is_compiled = True
        translator.matcher.pin(next(iter(job())).confirmed)
        segments = (pair for part in job() for pair in zip(part.segments, part.hints, strict=True))
        found = with_progress(
            engine.stream(translator, segments, count, arguments.cores, fork=True), count, "segments", bar
        )
        with closing(found):
            yield from ((part, list(islice(found, len(part.segments)))) for part in job())


def _warning_lines(translations: Sequence[Translation], first: int, min_confidence: float) -> list[str]:
    return [
        f"segment {number} ({translation.source!r:.40}): {warning.message}"
        for number, translation in enumerate(translations, start=first)
        if not translation.error and translation.confidence >= min_confidence
        for warning in translation.warnings
    ]


def _jobs(
    arguments: argparse.Namespace, out: Path | None, languages: tuple[str, str], counts: Counter[str]
) -> Iterator[Callable[[], Iterable[Document]]]:
    """The input as one job; or, for lines that pass through a pipe, as many, so that each is answered at once."""
    if arguments.input in (None, Path("-")) and not out and not arguments.parses:
        stream = cast(io.BufferedReader, sys.stdin.buffer)
        if not may_be_document(stream.peek()):
            for lines in read_line_batches(Source("standard input", lambda: stream, 0, live=True), arguments.encoding):
                yield partial(list, [LineDocument(list(map(Segment, lines)))])
            return
    # The readers of the other formats are slow to import.
    from tmgraft.formats.bilingual.documents import as_named
    from tmgraft.formats.bilingual.jobs import JobFile

    file = input_source(arguments.input)
    parts = JobFile(file, *languages, counts, arguments.encoding)
    if out:
        is_input = arguments.input and out.exists() and out.samefile(arguments.input)
        check_writable(out, in_place=bool(is_input and parts.fills_in_place and not arguments.json))
    if parts.has_nothing_to_fill:
        logger.warning("%s has no empty target to fill", file.name)
    yield lambda: (as_named(part, str(out), *languages) if out and not arguments.json else part for part in parts)
