import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sacrebleu.metrics import BLEU, CHRF, TER
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from tmgraft.evaluation.meteor import meteor, meteor_statistics, stemmer_for
from tmgraft.evaluation.metrics import METRICS, describe_settings, measure
from tmgraft.evaluation.nist import nist, nist_statistics
from tmgraft.smt.metrics.ter import segment_ter, ter_edits
from tmgraft.smt.metrics.words import scoring_words

sentences = st.lists(st.sampled_from(["le", "Le", "chat", "dort,", "3.5", "l'eau", "(ici)"]), max_size=12).map(" ".join)
corpora = st.lists(st.tuples(sentences, sentences.filter(bool)), min_size=1, max_size=5)


def score(metric, texts, references, language="fr"):
    return float(METRICS[metric].score(measure({"": texts}, references, language)[""][metric].sum(axis=0)))


@pytest.mark.parametrize(
    ("metric", "oracle"),
    [("bleu", BLEU(lowercase=True)), ("cased_bleu", BLEU()), ("chrf", CHRF()), ("ter", TER())],
)
@given(corpora)
def test_scores_equal_sacrebleus(metric, oracle, pairs):
    texts, references = map(list, zip(*pairs, strict=True))
    assert score(metric, texts, references) == pytest.approx(oracle.corpus_score(texts, [references]).score)


@given(st.text("aé19.,-&;< ", max_size=20))
def test_splitting_word_by_word_gives_the_13a_tokens(text):
    assert scoring_words(text, "fr") == Tokenizer13a()(text).split()


def test_typography_does_not_count():
    assert score("bleu", ["l’eau est très froide\u00a0!"], ["l'eau est très froide !"]) == pytest.approx(100)


def test_japanese_is_scored_by_character():
    texts, references = ["ファイルを開きます"], ["ファイルを閉じます"]
    expected = BLEU(tokenize="char").corpus_score(texts, [references]).score
    assert score("bleu", texts, references, "ja-JP") == pytest.approx(expected)
    assert score("ter", texts, references, "ja") == pytest.approx(100 * 2 / 9)


def test_moving_a_block_is_one_edit():
    assert ter_edits(list("defabc"), list("abcdef")) == 1
    assert segment_ter([], ["a", "b"]) == segment_ter(["a"], []) == 1
    assert segment_ter([], []) == 0


def test_meteor_on_the_papers_example():
    words = ["the", "president", "spoke", "to", "the", "audience"]
    statistics = meteor_statistics(words, [*words[:2], "then", *words[2:]], None)
    assert statistics == [6, 6, 7, 2]
    recall = 6 / 7
    assert meteor(np.array(statistics)) == pytest.approx(100 * 10 * recall / (recall + 9) * (1 - 0.5 * (2 / 6) ** 3))


def test_meteor_matches_stems_where_the_language_has_a_stemmer():
    words, reference = ["les", "fichiers"], ["les", "fichier"]
    assert meteor_statistics(words, reference, stemmer_for("fr-CA")) == [2, 2, 2, 1]
    assert meteor_statistics(words, reference, stemmer_for("ja")) == [1, 2, 2, 1]
    assert "exact and stem stages" in describe_settings("nb")
    assert "the exact stage only" in describe_settings("ja")


def test_meteor_prefers_the_match_that_continues_a_run():
    assert meteor_statistics(list("ab"), list("axab"), None) == [2, 2, 4, 1]


def test_inverse_f_score_ignores_order():
    assert score("inverse_f", ["c b a"], ["a b c"]) == 0
    assert score("inverse_f", ["a x"], ["a b c"]) == pytest.approx(60)


def test_nist_weighs_ngrams_by_their_information():
    unigrams = (math.log2(4 / 2) + math.log2(4 / 1) + math.log2(4 / 2)) / 4
    bigrams = math.log2(2 / 1) / 2
    assert nist(nist_statistics(["ab", "ax"], ["ab", "ac"]).sum(axis=0)) == pytest.approx(unigrams + bigrams)


def test_nist_halves_a_translation_of_two_thirds_the_length():
    assert nist(nist_statistics(["ab"], ["abc"])[0]) == pytest.approx(math.log2(3) / 2)
