"""Check a whole memory while it is built. A quick screen of the tokenised pairs spares most of them the full check."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from tmgraft.checks.checker import Checked, Checker
from tmgraft.checks.warnings import Text
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.segment import Segment, Unit

BATCH = 5000
# Where two texts agree in these, their numbers, placeholders and markup are taken to agree.
SIGNS = re.compile(r"\d+|[%$<]/?\w*|[{}]")


def check_memory(checker: Checker, rows: Iterable[tuple[int, Unit]], corpus: Corpus) -> dict[int, Checked]:
    """The pairs with a finding, by id. `corpus` has the words of those that are fit for training."""
    sound = set(_sound_ids(checker, corpus))
    chosen = {pair: unit for pair, unit in rows if pair not in sound or _signs(unit.source) != _signs(unit.target)}
    return {
        pair: one for pair, one in zip(chosen, checker.of_units(list(chosen.values())), strict=True) if one.findings
    }


def _sound_ids(checker: Checker, corpus: Corpus) -> Iterator[int]:
    for start in range(0, len(corpus), BATCH):
        part = corpus.take(np.arange(start, min(start + BATCH, len(corpus))))
        texts = [(Text(one, one), Text(other, other)) for one, other in zip(part.source, part.target, strict=True)]
        verdicts = checker.meaning.of_translations(texts)
        yield from (pair for pair, verdict in zip(part.ids.tolist(), verdicts, strict=True) if not verdict.findings)


def _signs(segment: Segment) -> tuple[int, list[str]]:
    return len(segment.tags), sorted(SIGNS.findall(segment.text))
