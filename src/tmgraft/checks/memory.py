"""Check a whole memory while it is built. A quick screen of the tokenised pairs spares most of them the full check."""

import json
import re
from collections.abc import Iterable, Iterator

import numpy as np

from tmgraft.checks.checker import Checked, Checker
from tmgraft.checks.screen import Screen
from tmgraft.core.arrays import Array, batches
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.segment import Unit
from tmgraft.memory.ids import Fields, segments_of

BATCH = 5000
# Where two texts agree in these, their numbers, placeholders and markup are taken to agree.
SIGNS = re.compile(r"\d+|[%$<]/?\w*|[{}]")


def sound_ids(checker: Checker, corpus: Corpus) -> Array:
    """The pairs whose words give no cause for a warning."""
    screen = Screen(checker.meaning, corpus.source.vocabulary, corpus.target.vocabulary)
    parts = map(corpus.sliced, batches(len(corpus), BATCH))
    return np.concatenate([corpus.ids[:0], *(part.ids[screen.are_sound(part)] for part in parts)])


def check_memory(
    checker: Checker, pairs: Iterable[tuple[list[int], list[Fields]]], sound: Array
) -> Iterator[tuple[int, Checked]]:
    """The pairs with a finding, with their ids. The batches are a store's, and `sound` is sorted."""
    for ids, fields in pairs:
        is_sound = sound.searchsorted(wanted := np.array(ids, np.uint64), "right") > sound.searchsorted(wanted)
        chosen = {
            pair: Unit(*segments_of(own))
            for pair, own, passed in zip(ids, fields, is_sound.tolist(), strict=True)
            if not passed or _signs(*own[:2]) != _signs(*own[2:])
        }
        yield from (one for one in zip(chosen, checker.of_units(list(chosen.values())), strict=True) if one[1].findings)


def _signs(text: str, tags: str) -> tuple[int, list[str]]:
    return len(json.loads(tags)) if tags else 0, sorted(SIGNS.findall(text))
