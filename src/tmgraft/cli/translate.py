"""Translate lines of text or a document, or fill a bilingual file or a folder of them."""

import argparse
import io
import logging
import sys
import zlib
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import cast

from tmgraft.cli.common import (
    add_cores,
    add_database,
    add_encoding,
    add_engine,
    add_llm,
    add_syntax,
    input_source,
    report_counts,
    share,
)
from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.decoding import read_line_batches
from tmgraft.core.files.inputs import check_writable
from tmgraft.core.files.sources import Source
from tmgraft.core.languages import LanguagePair
from tmgraft.core.progress import Bar
from tmgraft.engine.engine import Engine
from tmgraft.engine.jobs import JobRunner, TranslatedPart
from tmgraft.engine.kernels import compile_kernels
from tmgraft.formats.documents.lines import LineDocument, may_be_document
from tmgraft.formats.entries import Document, Entry
from tmgraft.formats.json_lines import json_line
from tmgraft.formats.segment import Segment
from tmgraft.modes.registry import MODES

# Where the output holds the warnings, standard error repeats only about so many.
REPEATED_WARNINGS = 10
REFUSED = "files refused"
SHOWN_CHARACTERS = 40
logger = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_engine(parser)
    parser.add_argument(
        "input", type=Path, nargs="?", metavar="INPUT", help="a file or folder (default: standard input)"
    )
    parser.add_argument("--out", type=Path, metavar="PATH", help="write here; a name that ends in .tmx gives TMX")
    parser.add_argument("--mode", help=f"{', '.join(MODES)} (default: the engine's own)")
    parser.add_argument("--json", action="store_true", help="print one object a segment, with its match and spans")
    parser.add_argument("--glossary", type=Path, metavar="FILE", help="terms to force, as TBX or a table")
    parser.add_argument("--min-confidence", type=share, default=0.0, metavar="X", help="leave weaker units unfilled")
    parser.add_argument(
        "--redraft", action="store_true", help="also draft fuzzy entries; the old text becomes a comment"
    )
    add_llm(parser)
    add_syntax(parser)
    parser.add_argument("--parses", type=Path, metavar="FILE", help="trees of the input, for mode stsg")
    add_database(parser, "match against")
    add_encoding(parser)
    add_cores(parser)


def run(arguments: argparse.Namespace) -> int:
    out, counts = None if arguments.out == Path("-") else arguments.out, Counter[str]()
    engine, glossary = Engine.load(arguments.folder, arguments.database), None
    engine.use_llm(arguments.llm, arguments.llm_model)
    if arguments.glossary:
        from tmgraft.formats.memories import read_glossary  # the readers are slow to import

        glossary = read_glossary(arguments.glossary, engine.source_language, engine.target_language, arguments.encoding)
    settings = arguments.min_confidence, arguments.syntax, arguments.parses, arguments.cores
    runner = JobRunner(engine, engine.translator(arguments.mode, glossary), *settings, fork=True, bar=Bar())
    if arguments.input and arguments.input.is_dir():
        _translate_folder(runner, arguments, out, counts)
    else:
        _translate_file(runner, arguments, out, counts)
    report_counts(+counts)
    summary = runner.summary
    if summary.segments.total() > 1 or summary.unfilled or (arguments.input and summary.segments):
        print(*summary.lines(), sep="\n", file=sys.stderr)
    return int(REFUSED in counts)


def _translate_file(runner: JobRunner, arguments: argparse.Namespace, out: Path | None, counts: Counter[str]) -> None:
    with closing(_translated(runner, arguments, out, counts)) as parts:
        outputs = _json_lines(parts, arguments.min_confidence) if arguments.json else runner.write(parts)
        if out:
            write_atomically(out, _gzipped(outputs) if out.suffix == ".gz" else outputs)
        for data in outputs:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()


def _translate_folder(runner: JobRunner, arguments: argparse.Namespace, out: Path | None, counts: Counter[str]) -> None:
    """Each file is a job of its own. One that is refused does not stop the others."""
    from tmgraft.formats.job_folders import job_files  # the readers are slow to import

    folder, languages = arguments.input, (runner.engine.source_language, runner.engine.target_language)
    if not out or out.is_file() or arguments.json or arguments.parses:
        raise InputError(f"{folder} is a folder. Give a folder as --out, and neither --json nor --parses.")
    for path in job_files(folder, out, LanguagePair(*languages), counts, arguments.encoding):
        own = argparse.Namespace(**vars(arguments) | {"input": path, "in_folder": True})
        (target := out / path.relative_to(folder)).parent.mkdir(parents=True, exist_ok=True)
        try:
            _translate_file(runner, own, target, counts)
            counts["files written"] += 1
        except InputError as error:
            logger.error("%s", error)
            counts[REFUSED] += 1


def _gzipped(pieces: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(9, wbits=zlib.MAX_WBITS + 16)
    yield from map(packer.compress, pieces)
    yield packer.flush()


def _json_lines(parts: Iterable[TranslatedPart], min_confidence: float) -> Iterator[bytes]:
    for part in parts:
        yield "".join(json_line(one.as_json(min_confidence)) + "\n" for one in part.translations).encode()


def _translated(
    runner: JobRunner, arguments: argparse.Namespace, out: Path | None, counts: Counter[str]
) -> Generator[TranslatedPart]:
    """Yield the parts of the input, and tell the user of their warnings and failures."""
    done, told, place = 0, 0, f"{arguments.input}, " * ("in_folder" in arguments)

    def start(count: int) -> None:
        if not count and arguments.input and not place:
            logger.warning("%s has no empty target to fill, and no prose to translate", arguments.input)
        if count and not done and runner.translator.drafter.uses_listed_kernels:
            compile_kernels(runner.engine.models.parts, arguments.cores if runner.engine.may_fork else 1)

    for job in _jobs(runner.engine, arguments, out, counts):
        for part in runner.translate(job, start):
            is_written = arguments.json or part.document.holds_notes
            for number, one in enumerate(part.translations, start=done + 1):
                if one.error:
                    messages = [f" is untranslated: {one.error}"]
                    counts["segments that failed"] += 1
                elif one.confidence >= runner.min_confidence and not (is_written and told >= REPEATED_WARNINGS):
                    messages = [f": {warning.message}" for warning in one.warnings]
                else:
                    continue
                if messages and runner.bar:
                    runner.bar.clear()
                for message in messages:
                    logger.warning("%ssegment %d (%r)%s", place, number, _opening(one.source), message)
                told += len(messages)
            done += len(part.translations)
            yield part


def _jobs(
    engine: Engine, arguments: argparse.Namespace, out: Path | None, counts: Counter[str]
) -> Iterator[Iterable[Document]]:
    """Yield the input as one job. Lines that come through a pipe are many jobs, so that each is answered at once."""
    if arguments.input in (None, Path("-")) and not out and not arguments.parses:
        stream = cast(io.BufferedReader, sys.stdin.buffer)
        if not may_be_document(stream.peek()):
            for lines in read_line_batches(Source("standard input", lambda: stream, 0, live=True), arguments.encoding):
                yield [LineDocument([Entry(Segment(line)) for line in lines])]
            return
    from tmgraft.formats.jobs import Job  # the readers are slow to import

    file, languages = input_source(arguments.input), (engine.source_language, engine.target_language)
    job = Job(
        file, *languages, counts, arguments.encoding, str(out) if out and not arguments.json else "", arguments.redraft
    )
    if out:
        is_input = arguments.input not in (None, Path("-")) and out.exists() and out.samefile(arguments.input)
        check_writable(out, in_place=is_input and job.fills_in_place and not arguments.json)
    yield job


def _opening(source: str) -> str:
    return source if len(source) <= SHOWN_CHARACTERS else source[: SHOWN_CHARACTERS - 1] + "…"
