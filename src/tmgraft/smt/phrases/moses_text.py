"""Phrase and reordering tables in Moses's text formats."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from tmgraft.core.arrays import offsets_of
from tmgraft.core.errors import InputError
from tmgraft.formats.models.corpus import Sentences
from tmgraft.formats.models.text_files import read_model_lines, write_model_lines
from tmgraft.smt.phrases.pack import LOOSE_ENTRY, LooseTable, pack
from tmgraft.smt.phrases.score import best_first
from tmgraft.smt.phrases.table import NO_REORDERING, PhraseTable, floored_log, scores_of
from tmgraft.smt.phrases.trie import number_phrases, owners, trie_arrays

SEPARATOR = " ||| "


def write_moses_tables(table: PhraseTable, phrase_path: Path, reordering_path: Path) -> None:
    """Write both files in byte order, as Moses's binarisers expect."""
    arrays = table.arrays
    sources = table.source_phrases()
    words = [table.target_vocabulary[word] for word in arrays.words.tolist()]
    columns = owners(arrays.first_entry), arrays.entries["first_word"], arrays.word_counts[arrays.entries["shape"]]
    places = zip(*(column.tolist() for column in columns), strict=True)
    pairs = [f"{sources[node]} ||| {' '.join(words[first : first + count])} ||| " for node, first, count in places]
    order = sorted(range(len(pairs)), key=pairs.__getitem__)
    probabilities = np.exp(scores_of(arrays.entries).astype(np.float64))

    def phrase_line(entry: int) -> str:
        links = " ".join([f"{source}-{target}" for source, target in table.alignment(entry)])
        return pairs[entry] + "{:g} {:g} {:g} {:g} ||| ".format(*probabilities[entry].tolist()) + links

    write_model_lines(phrase_path, map(phrase_line, order))
    spelt = [" ".join(f"{value:g}" for value in row) for row in np.exp(arrays.reordering.astype(np.float64)).tolist()]
    rows = arrays.entries["reordering"].tolist()
    write_model_lines(reordering_path, (pairs[n] + spelt[rows[n]] for n in order if rows[n] != NO_REORDERING))


def read_moses_tables(
    phrase_path: Path, reordering_path: Path | None = None, table_size: int | None = None
) -> PhraseTable:
    """With a `table_size`, each phrase's translations are ranked and cut as in training."""
    distinct: dict[tuple[float, ...], int] = {(1.0,) * 6: NO_REORDERING}
    reordering_rows = {}
    if reordering_path:
        for source, target, scores, _ in read_table_rows(reordering_path, 6):
            reordering_rows[source, target] = distinct.setdefault(scores, len(distinct))
    rows = list(read_table_rows(phrase_path, 4))
    sources = Sentences.from_words(row[0].split(" ") for row in rows)
    targets = Sentences.from_words(row[1].split(" ") if row[1] else [] for row in rows)
    entries = np.zeros(len(rows), LOOSE_ENTRY)
    entries["scores"] = floored_log(np.array([row[2] for row in rows]).reshape(-1, 4))
    entries["count"] = 1
    entries["reordering"] = [reordering_rows.get(row[:2], NO_REORDERING) for row in rows]
    entries["first_word"], entries["word_count"] = targets.offsets[:-1], np.diff(targets.offsets)
    entries["link_count"] = [len(row[3]) for row in rows]
    entries["first_link"] = offsets_of(entries["link_count"])[:-1]
    links = np.array([link for row in rows for link in row[3]], np.int16).reshape(-1, 2)

    lengths = np.diff(sources.offsets)
    numbers = number_phrases(sources, int(lengths.max(initial=1)))
    nodes = numbers.at[lengths - 1, sources.offsets[:-1]]
    kept = np.argsort(nodes, kind="stable")
    kept = kept if table_size is None else kept[best_first(nodes[kept], entries[kept], table_size)]
    trie = trie_arrays(numbers.parent, numbers.word, nodes[kept])
    loose = LooseTable(*trie, entries[kept], floored_log(np.array(list(distinct))))
    return PhraseTable(sources.vocabulary, targets.vocabulary, pack([loose], targets.words, links))


def read_table_rows(path: Path, width: int) -> Iterator[tuple[str, str, tuple[float, ...], list[tuple[int, int]]]]:
    """Each line's source phrase, target phrase, `width` probabilities and word links."""
    for number, line in read_model_lines(path):
        if not line:
            continue
        try:
            source, target, numbers, *rest = (field.strip(" ") for field in line.split("|||"))
            scores = tuple(map(float, numbers.split()))
            links = [(int(i), int(j)) for i, j in (link.split("-") for link in (rest[0] if rest else "").split())]
            if len(scores) != width or not source or not all(score >= 0 for score in scores):
                raise ValueError
        except ValueError:
            expected = SEPARATOR.join(["source", "target", f"{width} probabilities"])
            raise InputError(f"{path}, line {number}: expected `{expected}`.") from None
        yield source, target, scores, links
