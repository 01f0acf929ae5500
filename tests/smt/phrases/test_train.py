from collections import Counter
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.core.errors import InputError
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.models.text_files import read_model_lines
from tmgraft.smt.phrases.count import count_pairs
from tmgraft.smt.phrases.moses_text import read_moses_tables, read_table_rows, write_moses_tables
from tmgraft.smt.phrases.table import PhraseTable, scores_of
from tmgraft.smt.phrases.train import table_of, train_phrases


def corpus_of(*pairs):
    sources, targets, links = zip(*pairs, strict=True)
    return Corpus.from_words([s.split() for s in sources], [t.split() for t in targets], Links.from_rows(links))


def entries_of(table):
    arrays, found = table.arrays, {}
    for node, source in enumerate(table.source_phrases()):
        for entry in arrays.entries[arrays.first_entry[node] : arrays.first_entry[node + 1]]:
            words = arrays.words[entry["first_word"] :][: arrays.word_counts[entry["shape"]]]
            found[source, " ".join(table.target_vocabulary[word] for word in words)] = entry
    return found


def spans(size, longest):
    return [(start, stop) for start in range(size) for stop in range(start + 1, min(start + longest, size) + 1)]


@st.composite
def aligned_pairs(draw):
    source, target = (draw(st.lists(st.sampled_from(letters), min_size=1, max_size=6)) for letters in ("ab", "xy"))
    link = st.tuples(st.integers(0, len(source) - 1), st.integers(0, len(target) - 1))
    return " ".join(source), " ".join(target), sorted(draw(st.sets(link, max_size=6)))


@given(st.lists(aligned_pairs(), min_size=1, max_size=4))
def test_counts_equal_the_definition_of_a_consistent_pair(pairs):
    expected = Counter()
    for source, target, links in pairs:
        source, target = source.split(), target.split()
        for a, b in spans(len(source), 3):
            for c, d in spans(len(target), 3):
                inside = [(a <= i < b, c <= j < d) for i, j in links]
                if (True, True) in inside and all(x == y for x, y in inside):
                    expected[" ".join(source[a:b]), " ".join(target[c:d])] += 1
    table = train_phrases(corpus_of(*pairs), 3, "none", 0)
    assert {pair: entry["count"] for pair, entry in entries_of(table).items()} == expected


@given(st.lists(aligned_pairs(), min_size=1, max_size=6), st.integers(2, 4))
def test_the_table_is_the_same_for_any_number_of_shares(pairs, count):
    corpus = corpus_of(*pairs)
    shares = [partial(count_pairs, corpus, 3, None, (number, count)) for number in range(count)]
    whole, joined = train_phrases(corpus, 3, quantise=True), table_of(corpus, shares, "kneser_ney", 40, True)
    assert [array.tobytes() for array in joined.arrays] == [array.tobytes() for array in whole.arrays]


@given(st.lists(aligned_pairs(), min_size=1, max_size=6))
def test_a_quantised_probability_is_off_by_a_few_hundredths_of_its_root(pairs):
    exact, coarse = (scores_of(train_phrases(corpus_of(*pairs), quantise=one).arrays.entries) for one in (False, True))
    assert (np.abs(coarse - exact) <= np.sqrt(-exact) / 32 + 1e-3).all()


def test_rare_pairs_are_pruned_with_their_branches_and_still_count():
    corpus = corpus_of(*[("a", "x", [(0, 0)])] * 3, ("a b", "z y", [(0, 0), (1, 1)]))
    table = table_of(corpus, [partial(count_pairs, corpus, 3)], "none", 0, False, min_count=2)
    assert table.source_phrases() == ["", "a"]
    assert np.exp(scores_of(table.arrays.entries)[:, 2]) == pytest.approx([0.75])


def test_a_pair_that_would_lose_a_protected_token_is_left_out():
    table = train_phrases(corpus_of(("⟦number⟧ files", "deux fichiers", [(0, 0), (1, 1)])))
    assert list(entries_of(table)) == [("files", "fichiers")]


def test_smoothing_trusts_a_single_sighting_less_and_the_size_keeps_the_best():
    corpus = corpus_of(*[("a", "x", [(0, 0)])] * 9, ("a", "z", [(0, 0)]), ("b", "y", [(0, 0)]))
    plain, smoothed = (entries_of(train_phrases(corpus, smoothing=name)) for name in ("none", "kneser_ney"))
    assert scores_of(plain["b", "y"])[2] > scores_of(plain["a", "x"])[2]
    assert scores_of(smoothed["b", "y"])[2] < scores_of(smoothed["a", "x"])[2]
    assert set(entries_of(train_phrases(corpus, table_size=1))) == {("a", "x"), ("b", "y")}


def test_tables_survive_the_binary_and_text_formats(tmp_path):
    train_phrases(corpus_of(("the red door", "la porte rouge", [(0, 0), (1, 2), (2, 1)]))).save(tmp_path)
    write_moses_tables(PhraseTable.load(tmp_path), tmp_path / "p.gz", tmp_path / "r")
    write_moses_tables(read_moses_tables(tmp_path / "p.gz", tmp_path / "r"), tmp_path / "p2.gz", tmp_path / "r2")
    assert (tmp_path / "p.gz").read_bytes() == (tmp_path / "p2.gz").read_bytes()
    assert "red ||| rouge ||| 0.2 0.6 0.2 0.2 0.2 0.6\n" in (tmp_path / "r2").read_text()
    assert [row[3] for row in read_table_rows(tmp_path / "p.gz", 4) if row[0] == "red door"] == [[(1, 0), (0, 1)]]


def test_a_malformed_line_is_named(tmp_path):
    (tmp_path / "table").write_text("a ||| x ||| 1 1 1 1\nb ||| y ||| 1 1\n")
    with pytest.raises(InputError, match="line 2"):
        read_moses_tables(tmp_path / "table")


def test_tables_equal_those_of_moses(shared, tmp_path):
    folder = shared / "reference" / "moses"
    names = ("corpus.en.gz", "corpus.fr.gz", "aligned.grow-diag-final-and.gz")
    sources, targets, links = ([line for _, line in read_model_lines(folder / name)] for name in names)
    links = [[tuple(map(int, link.split("-"))) for link in line.split()] for line in links]
    table = train_phrases(corpus_of(*zip(sources, targets, links, strict=True)), 3, "none", 0)
    write_moses_tables(table, tmp_path / "phrases", tmp_path / "reordering")
    for ours, theirs, width in [
        ("phrases", "phrase-table.gz", 4),
        ("reordering", "reordering-table.wbe-msd-bidirectional-fe.gz", 6),
    ]:
        found, wanted = (sorted(read_table_rows(path, width)) for path in (tmp_path / ours, folder / theirs))
        assert [row[:2] for row in found] == [row[:2] for row in wanted]
        np.testing.assert_allclose([row[2] for row in found], [row[2] for row in wanted], rtol=1e-4)
