"""Translate lines of text, or pre-translate a TMX, XLIFF or PO file."""

import argparse
import gzip
import io
import logging
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import cast

from tmgraft.cli.common import (
    add_cores,
    add_database,
    add_encoding,
    add_engine,
    add_syntax,
    check_writable,
    input_source,
    report_counts,
)
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.decoding import read_line_batches
from tmgraft.core.files.sources import Source
from tmgraft.engine.delivery import deliver
from tmgraft.engine.engine import Engine
from tmgraft.engine.summary import JobSummary
from tmgraft.engine.translation import Translation
from tmgraft.formats.bilingual.documents import Document, LineDocument, as_named, may_be_document, open_document
from tmgraft.formats.bilingual.memories import read_glossary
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
    if out:
        check_writable(out)
    counts, summary = Counter[str](), JobSummary()
    outputs = _translated(Engine.load(arguments.folder, arguments.database), arguments, out, counts, summary)
    if out:
        data = b"".join(outputs)
        write_atomically(out, gzip.compress(data, mtime=0) if out.suffix == ".gz" else data)
    else:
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


def _translated(
    engine: Engine, arguments: argparse.Namespace, out: Path | None, counts: Counter[str], summary: JobSummary
) -> Iterator[bytes]:
    languages = engine.source_language, engine.target_language
    glossary = read_glossary(arguments.glossary, *languages, arguments.encoding) if arguments.glossary else None
    done, least = 0, arguments.min_confidence
    for document in _documents(arguments, out, languages, counts):
        translations = engine.translate(
            document.segments,
            arguments.mode,
            glossary,
            threads=arguments.cores,
            parses=arguments.parses,
            fork=True,
            syntax=arguments.syntax,
            hints=document.hints,
            confirmed=document.confirmed,
        )
        has_room = arguments.json or not isinstance(document, LineDocument)
        told = _warning_lines(translations, done + 1, least)
        for line in told[: max(REPEATED_WARNINGS - summary.warnings.total(), 0)] if has_room else told:
            logger.warning("%s", line)
        for number, translation in enumerate(translations, start=done + 1):
            if translation.error:
                logger.warning("segment %d (%.40r) is untranslated: %s", number, translation.source, translation.error)
                counts["segments that failed"] += 1
        summary.add(document.segments, translations, least)
        done += len(translations)
        if arguments.json:
            yield "".join(json_line(translation.as_json(least)) + "\n" for translation in translations).encode()
        else:
            yield deliver(document, translations, least)


def _warning_lines(translations: Sequence[Translation], first: int, min_confidence: float) -> list[str]:
    return [
        f"segment {number} ({translation.source!r:.40}): {warning.message}"
        for number, translation in enumerate(translations, start=first)
        if not translation.error and translation.confidence >= min_confidence
        for warning in translation.warnings
    ]


def _documents(
    arguments: argparse.Namespace, out: Path | None, languages: tuple[str, str], counts: Counter[str]
) -> Iterator[Document]:
    """The input as one document; or, for lines that pass through a pipe, as many, so that each is answered at once."""
    if arguments.input in (None, Path("-")) and not out and not arguments.parses:
        stream = cast(io.BufferedReader, sys.stdin.buffer)
        if not may_be_document(stream.peek()):
            for lines in read_line_batches(Source("standard input", lambda: stream, 0, live=True), arguments.encoding):
                yield LineDocument([Segment(line) for line in lines])
            return
    file = input_source(arguments.input)
    document = open_document(file, *languages, counts, arguments.encoding)
    if not document.segments and not isinstance(document, LineDocument):
        logger.warning("%s has no empty target to fill", file.name)
    yield as_named(document, str(out), *languages) if out and not arguments.json else document
