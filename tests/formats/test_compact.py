import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.formats.compact import load_compact, load_rounded, save_compact, save_rounded
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.models.corpus_parquet import corpus_size, read_corpus, read_rows, write_corpus


@given(st.lists(st.sampled_from([-1, 0, 255, 256, 65_535, 65_536, 2**32, 2**50])))
def test_any_integers_come_back_in_the_type_that_is_asked_for(tmp_path_factory, values):
    folder, arrays = tmp_path_factory.mktemp("arrays"), {"a": np.array(values, np.int64)}
    save_compact(folder, arrays | {"b": arrays["a"]}, rising=["b"])
    found = load_compact(folder, dict.fromkeys("ab", np.int64)).values()
    assert [(array.dtype, array.tolist()) for array in found] == [(np.int64, values)] * 2


def test_offsets_take_a_byte_each_and_floats_two(tmp_path):
    weights = np.random.default_rng(0).normal(size=10_000).astype(np.float32)
    save_compact(tmp_path, {"offsets": np.arange(10_000) * 200}, rising=["offsets"])
    save_rounded(tmp_path, {"weights": weights})
    assert sum(path.stat().st_size for path in tmp_path.iterdir()) < 31_000
    assert load_rounded(tmp_path, ["weights"])["weights"] == pytest.approx(weights, abs=1e-4)


def test_a_corpus_in_several_row_groups_is_read_whole_or_in_part(tmp_path, monkeypatch):
    monkeypatch.setattr("tmgraft.formats.models.corpus_parquet.GROUP_ROWS", 3)
    words = [[f"w{9 - n}", "x"] for n in range(10)]
    corpus = Corpus.from_words(
        words, [one[:1] for one in words], Links.from_rows([[(0, 0)] * (n % 3) for n in range(10)])
    )
    write_corpus(path := tmp_path / "corpus.parquet", corpus)

    def content(one):
        return one.ids.tolist(), list(one.source), list(one.target), one.source.vocabulary, list(map(len, one.links))

    for found, rows in (
        (read_corpus(path), range(10)),
        (read_corpus(path, 4), range(4)),
        (read_rows(path, np.array([2, 7, 9])), [2, 7, 9]),
        (read_rows(path, np.zeros(0, int)), []),
    ):
        assert content(found) == content(corpus.take(np.array(rows, int)))
    assert corpus_size(path) == (10, 9)
