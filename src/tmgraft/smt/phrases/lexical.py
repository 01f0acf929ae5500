"""Each word's factor in the lexical weights of Koehn, Och and Marcu (2003).

A consistent phrase pair holds all the links of its words, so its lexical weight is a difference of running sums.
"""

import numpy as np

from tmgraft.core.arrays import Array, batches, ranked
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.lexicon import Lexicon, linked_positions
from tmgraft.smt.phrases.trie import owners

# Moses scores phrases from lexicon files with this many decimals.
LEXICON_DECIMALS = 7
BATCH = 100_000


def running_lexical_weights(aligned: Corpus) -> tuple[Array, Array]:
    """Running sums over the corpus of ln lex(source word | its links), and of ln lex(target word | its links)."""
    lexicon, sides = Lexicon.count(aligned).arrays, (aligned.source, aligned.target)
    width = np.int64(lexicon.nulls[1] + 1)
    keys = owners(lexicon.first) * width + lexicon.targets
    tables = [
        np.maximum(np.round(one, LEXICON_DECIMALS), 10.0**-LEXICON_DECIMALS)
        for one in (lexicon.backward, lexicon.forward)
    ]
    running = np.zeros(len(sides[0].words) + 1), np.zeros(len(sides[1].words) + 1)
    for rows in batches(len(aligned), BATCH):
        part = aligned.sliced(rows)
        words, linked = (part.source.words, part.target.words), linked_positions(part)
        distinct_keys, numbers = ranked(words[0][linked[0]] * width + words[1][linked[1]])
        entries = keys.searchsorted(distinct_keys)[numbers]
        for side, table in enumerate(tables):
            counts = np.bincount(linked[side], minlength=len(words[side]))
            means = np.bincount(linked[side], table[entries], len(counts)) / np.maximum(counts, 1)
            free = words[side][counts == 0]
            means[counts == 0] = table[
                keys.searchsorted(lexicon.nulls[0] * width + free if side else (free + 1) * width - 1)
            ]
            running[side][sides[side].offsets[rows.start] + 1 :][: len(means)] = np.log(means)
    return np.add.accumulate(running[0], out=running[0]), np.add.accumulate(running[1], out=running[1])
