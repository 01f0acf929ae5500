import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.core.errors import InputError
from tmgraft.formats.models.corpus import Sentences
from tmgraft.formats.models.text_files import read_model_lines
from tmgraft.smt.language_model.arpa import read_arpa, read_arpa_sections, write_arpa
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.language_model.model import START, LanguageModel

FIVE = ["ouvrir le fichier", "fermer le fichier", "ouvrir la porte", "oui", "le fichier est ouvert"]
sentence = st.lists(st.sampled_from("abcd"), max_size=6)


@given(st.lists(sentence, max_size=12), sentence, st.integers(1, 5))
def test_probabilities_sum_to_one_after_any_history(text, history, order):
    model = estimate_language_model(Sentences.from_words(text), order)
    state = model.start_state
    for word in history:
        _, state = model.advance(state, model.id_of(word))
    words = set(range(len(model.vocabulary))) - {START}
    assert sum(math.exp(model.advance(state, word)[0]) for word in words) == pytest.approx(1, abs=3e-3)


def test_a_word_that_an_arpa_file_lacks_is_as_good_as_impossible(tmp_path):
    (tmp_path / "lm").write_text("\\1-grams:\n-0.5\ta\n-1\t</s>\n\\end\\\n")
    model = read_arpa(tmp_path / "lm")
    assert [model.score([word]) / math.log(10) for word in "ab"] == pytest.approx([-1.5, -101], abs=1e-3)


def test_five_segments_make_a_model_that_kenlm_scores_alike(tmp_path):
    estimate_language_model(Sentences.from_words(map(str.split, FIVE)), 5).save(tmp_path)
    model = LanguageModel.load(tmp_path)
    write_arpa(tmp_path / "lm.arpa", model)
    reread = read_arpa(tmp_path / "lm.arpa")
    for line in [*FIVE, "fermer la porte inconnue", ""]:
        assert model.score(line.split()) == pytest.approx(reread.score(line.split()), abs=1e-4)
    oracle = pytest.importorskip("kenlm", reason="KenLM, which needs a compiler, is not installed")
    oracle = oracle.Model(str(tmp_path / "lm.arpa"))
    for line in [*FIVE, "fermer la porte inconnue", ""]:
        assert model.score(line.split()) == pytest.approx(oracle.score(line) * math.log(10), abs=1e-4)


@pytest.mark.parametrize(
    ("text", "message"), [("\\1-grams:\n-1\ta\n", "not a whole"), ("\\1-grams:\nx\ta\n\\end\\\n", "line 2")]
)
def test_a_damaged_arpa_file_is_refused(tmp_path, text, message):
    (tmp_path / "lm").write_text(text)
    with pytest.raises(InputError, match=message):
        read_arpa(tmp_path / "lm")


def test_the_model_equals_that_of_lmplz(shared, tmp_path):
    folder = shared / "reference" / "moses"
    text = Sentences.from_words(line.split() for _, line in read_model_lines(folder / "lm-text.fr.gz"))
    write_arpa(tmp_path / "lm", estimate_language_model(text, 3))
    for found, wanted in zip(*map(read_arpa_sections, (tmp_path / "lm", folder / "lm3.arpa.gz")), strict=True):
        assert found.keys() == wanted.keys()
        np.testing.assert_allclose([found[ngram] for ngram in wanted], list(wanted.values()), atol=1e-3)
