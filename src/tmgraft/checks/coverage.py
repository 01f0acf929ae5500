"""What each option leaves out of its span, and what it brings in that nothing in the input stands for.

A loose word alignment puts such words in phrase pairs, and the language model then favours them. Only the stems that
translators never drop or add count, and only the links that are sure: see `checks/learn.py`.
"""

from typing import NamedTuple

import numpy as np

from tmgraft.checks.evidence import StemLexicon
from tmgraft.checks.stems import UNSEEN
from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find, new_table
from tmgraft.memory.neighbours import holds
from tmgraft.smt.decoder.options import BACKGROUND, COPIED, FORCED, GUESSED, LEARNED, PHRASE, Options
from tmgraft.smt.decoder.search import NONE

COVERAGE_FEATURES = ("omitted", "added")
OMITTED, ADDED, WIDTH = range(len(COVERAGE_FEATURES) + 1)
# The input's stems take these bits of a mask in turn. In a longer input some share one, and so excuse each other.
BITS = 63
STEMS_PER_GAP = 2
NO_STEMS = np.zeros(0, np.int32)


class Coverage(NamedTuple):
    """Masks of the input's stems: those that each word requires, and those that each option renders and omits."""

    required: Array
    rendered: Array
    omitted: Array
    features: Array


class OutputStems(NamedTuple):
    """The checks' WORD records of the target language, and the record, or UNSEEN, for each output id."""

    rows: Array
    numbers: Array


@kernel
def option_coverage(
    options: Options, lexicon: StemLexicon, words: Array, output: OutputStems, is_gap: Array, free: tuple[Array, Array]
) -> Coverage:
    """`words` are the input's WORD records. The source and target stems in `free` may be omitted or added.

    The memory does not know how to translate a word that `is_gap`, so it leaves that to options from elsewhere.
    """
    required, own = np.zeros(len(words), np.int64), np.zeros(len(words), np.int64)
    by_stem, by_spelling, count = np.zeros(len(lexicon.target), np.int64), new_table(len(words)), 0
    for position in range(len(words)):
        for part in range(words[position].parts):
            stem, bit, count = words[position].stems[part], 1 << count % BITS, count + 1
            entry = by_spelling[find(by_spelling, int64(words[position].spelling))]
            entry.key, entry.value = words[position].spelling, max(entry.value, 0) | bit
            own[position] |= bit
            if stem != UNSEEN:
                is_required = lexicon.source[stem].is_required and words[position].id != UNSEEN
                required[position] |= bit * (is_required and not holds(free[0], stem))
                for link in range(lexicon.first[stem], lexicon.first[stem + 1]):
                    by_stem[lexicon.partners[link]] |= bit * lexicon.links[link].is_sure
    rendered, features = np.zeros(len(options.rows), np.int64), np.zeros((len(options.rows), WIDTH), np.float32)
    omitted = np.zeros(len(options.rows), np.int64)
    for index in range(len(options.rows)):
        row, wanted = options.rows[index], int64(0)
        is_given, gaps = int64(row.kind) in (COPIED, FORCED, GUESSED, LEARNED), 0
        for position in range(row.start, row.stop):
            wanted |= required[position]
            gaps += is_gap[position] and row.kind != PHRASE
            rendered[index] |= own[position] * (is_given or (is_gap[position] and row.kind == BACKGROUND))
        for word in options.words[row.first_word : row.first_word + row.word_count * (not is_given)]:
            if word < len(output.numbers) and output.numbers[word] != UNSEEN:
                record = output.rows[output.numbers[word]]
                for part in range(record.parts):
                    alike = by_spelling[find(by_spelling, int64(record.spelling))].value
                    mask = by_stem[record.stems[part]] | (0 if alike == FREE else alike)
                    rendered[index] |= mask
                    if not mask and lexicon.target[record.stems[part]].is_required:
                        features[index, ADDED] += not holds(free[1], record.stems[part])
        features[index, ADDED] = max(features[index, ADDED] - STEMS_PER_GAP * gaps, 0)
        omitted[index] = wanted & ~rendered[index]
        features[index, OMITTED] = _bits(omitted[index])
    return Coverage(required, rendered, omitted, features)


@kernel
def lacking_stems(coverage: Coverage, paths: Array) -> Array:
    """For each translation, the mask of the required stems that none of its options renders."""
    masks, wanted = np.zeros(len(paths), np.int64), int64(0)
    for mask in coverage.required:
        wanted |= mask
    for rank in range(len(paths)):
        lacking = wanted
        for index in paths[rank]:
            lacking &= ~coverage.rendered[index] if index != NONE else wanted
        masks[rank] = lacking
    return masks


@lean_kernel
def _bits(mask: int) -> int:
    count = int64(0)
    while mask:
        mask, count = mask & (mask - 1), count + 1
    return count
