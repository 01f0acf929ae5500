"""Link a whole corpus, string to string."""

import logging
from collections import Counter
from dataclasses import replace

import numpy as np

from tmgraft.core.arrays import offsets_of
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.lexicon import Lexicon, pair_matrices
from tmgraft.treebank.linker import NO_LINKS, link_pair
from tmgraft.treebank.settings import LinkSettings

PROGRESS_EVERY = 10_000

logger = logging.getLogger(__name__)


def link_corpus(corpus: Corpus, lexicon: Lexicon, settings: LinkSettings) -> Corpus:
    """The treebank of the pairs that have at most `settings.max_words` words a side."""
    lengths = np.maximum(np.diff(corpus.source.offsets), np.diff(corpus.target.offsets))
    corpus = corpus.take(np.flatnonzero(lengths <= settings.max_words))
    source_ids, target_ids = lexicon.ids(corpus.source.vocabulary, corpus.target.vocabulary)
    sources = np.split(source_ids[corpus.source.words], corpus.source.offsets[1:])
    targets = np.split(target_ids[corpus.target.words], corpus.target.offsets[1:])
    rows, counts = [], Counter[str]()
    for row in range(len(corpus)):
        matrices = pair_matrices(lexicon.arrays, sources[row], targets[row])
        rows.append(link_pair(*matrices, settings, counts=counts).copy())
        if len(rows) % PROGRESS_EVERY == 0:
            logger.info("linked %d of %d pairs", len(rows), len(corpus))
    for what, count in counts.items():
        logger.warning("%s: %d", what, count)
    return replace(corpus, links=Links(np.concatenate([NO_LINKS, *rows]), offsets_of(list(map(len, rows)))))
