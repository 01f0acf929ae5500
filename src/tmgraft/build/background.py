"""Read text from elsewhere. It is tokenised by its own syntaxes, so that it does not depend on the memory."""

import logging
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.documents.lines import Lines
from tmgraft.formats.format import InputFile
from tmgraft.formats.memories import read_memories
from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.formats.registry import format_of
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.ids import segment_id
from tmgraft.text.corpus import CleaningSettings, prepare_corpus
from tmgraft.text.prepare import Preparer
from tmgraft.text.survey import SIDES, survey_memory
from tmgraft.text.usual_forms import count_forms

logger = logging.getLogger(__name__)


def read_background(paths: Sequence[Path], settings: Mapping[str, Any]) -> tuple[Corpus, Counter[str]]:
    """Each distinct pair once, without those that were left untranslated; and the target's written forms."""
    counts = Counter[str]()
    units = read_memories(paths, settings["source"], settings["target"], counts, settings["input"]["encoding"])
    rows = sorted({segment_id(unit): unit for unit in units if unit.source.text != unit.target.text}.items())
    preparers = _preparers([unit for _, unit in rows], settings)
    corpus = prepare_corpus(rows, preparers, CleaningSettings(**settings["cleaning"]), counts)
    logger.info("%d pairs; skipped or repaired: %s", len(corpus), dict(counts))
    if not len(corpus):
        raise InputError(
            f"{', '.join(map(str, paths))}: the background has no translated pair that is fit for training."
        )
    return corpus, count_forms(preparers[1].prepare(unit.target) for _, unit in rows)


def read_monolingual(paths: Sequence[Path], settings: Mapping[str, Any]) -> tuple[Sentences, Counter[str]]:
    """Each distinct line once, and the written forms."""
    lines, languages = set[str](), LanguagePair(settings["source"], settings["target"])
    for source in map(file_source, paths):
        own = list(read_lines(source, settings["input"]["encoding"]))
        if type(format_of(InputFile(source, languages, Counter(), settings["input"]["encoding"]))) is not Lines:
            raise InputError(f"{source.name} is not plain text. Give a bilingual file as --background.")
        lines.update(map(str.strip, own))
    target = _preparers([], settings)[1]
    sentences = [words for line in sorted(lines) if (words := target.prepare(Segment(line)).words)]
    if not sentences:
        raise InputError(f"{', '.join(map(str, paths))}: the monolingual text is empty.")
    return Sentences.from_words(sentences), count_forms(target.prepare(Segment(line)) for line in lines)


def _preparers(units: Sequence[Unit], settings: Mapping[str, Any]) -> list[Preparer]:
    """The numbers of a tag map are the memory's own, so here no tag is a word."""
    rules, _ = survey_memory(units, {**settings, "text": settings["text"] | {"tags_as_words": False}}, {})
    return [Preparer(settings[side], own) for side, own in zip(SIDES, rules, strict=True)]
