"""From an aligned corpus to a phrase table with four scores and msd-bidirectional-fe reordering."""

from collections.abc import Callable, Sequence

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.phrases.count import CountedPairs, count_pairs
from tmgraft.smt.phrases.extract import sorted_links
from tmgraft.smt.phrases.pack import pack
from tmgraft.smt.phrases.score import Smoothing, scored_tables
from tmgraft.smt.phrases.table import PhraseTable


def train_phrases(
    aligned: Corpus,
    max_length: int = 7,
    smoothing: Smoothing = "kneser_ney",
    table_size: int = 40,
    is_doubtful: Array | None = None,
    quantise: bool = False,
) -> PhraseTable:
    """Both steps at once."""
    pairs = count_pairs(aligned, max_length, is_doubtful)
    return table_of(aligned, [lambda: pairs], smoothing, table_size, quantise)


def table_of(
    aligned: Corpus,
    shares: Sequence[Callable[[], CountedPairs]],
    smoothing: Smoothing,
    table_size: int,
    quantise: bool,
    min_count: int = 1,
) -> PhraseTable:
    """Keeps the `table_size` best translations of each source phrase, or all of them when that is 0."""
    tables = scored_tables(shares, smoothing, table_size, min_count)
    arrays = pack(tables, aligned.target.words, sorted_links(aligned.links), quantise)
    return PhraseTable(aligned.source.vocabulary, aligned.target.vocabulary, arrays)
