import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.checks.negation_learning import learn_negations, listed_negations
from tmgraft.checks.numbers import check_numbers
from tmgraft.checks.warnings import Finding, locate
from tmgraft.engine.confidence import calibrate, confidence
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.compounds import CompoundSplitter
from tmgraft.text.strays import stray_signs


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("1,234.5 m", "1 234,5 m"),
        ("1000 files", "1.000 Dateien"),
        ("12 tabs", "１２ 個"),
        ("on 3/4/2020", "am 04.03.2020"),
        ("at 3 p.m.", "um 15 Uhr"),
        ("twelve months", "12 Monate"),
    ],
)
def test_a_number_may_be_written_another_way(source, target):
    assert list(check_numbers(source, target)) == []


@pytest.mark.parametrize(
    ("source", "target", "named"),
    [
        ("3 files", "Dateien", "“3”"),
        ("files", "250 Dateien", "“250”"),
        ("3 of 4", "4 von 4", "“3”"),
        ("$PS1 in bash(1)", "$PS1 dans bash(8)", "“8”"),
        ("3 files", "15 Dateien", "“15”"),
    ],
)
def test_a_number_that_is_lost_new_or_changed_is_named(source, target, named):
    (finding,) = check_numbers(source, target)
    assert named in finding.warning(source, target).message


def test_a_language_without_a_list_learns_its_negation_and_not_what_goes_with_it():
    verbs = [(f"verb{n}", f"fiil{n}") for n in range(30)]
    pairs = [(f"can not {verb}", f"olur {fiil} yok") for verb, fiil in verbs]
    pairs += [(f"can {verb}", f"olur {fiil}") for verb, fiil in verbs[:4]]
    pairs += [(f"{verb} it", f"{fiil} onu") for verb, fiil in verbs]
    corpus = Corpus.from_words(*([pair[side].split() for pair in pairs] for side in (0, 1)))
    assert learn_negations(corpus, ("en", "tr"))[1].as_json()["sure"] == ["yok"]
    assert not any(one.sure for one in learn_negations(corpus, ("mi", "tr")))


@pytest.mark.parametrize(
    ("language", "text", "counts"),
    [
        ("fr", "il n' y a aucun fichier", (1, 0)),
        ("fr", "il y a aucun fichier", (0, 0)),
        ("fr", "aucun fichier dans ce dossier", (1, 0)),
        ("fr", "il ne le fait plus", (0, 1)),
        ("es", "sin embargo , sin red", (1, 0)),
        ("en", "whether or not it is", (0, 1)),
        ("ja", "で き ま せ ん", (1, 0)),
        ("ja", "必 要 な 値", (0, 0)),
    ],
)
def test_markers_may_have_parts_gaps_and_idioms(language, text, counts):
    sure, weak = listed_negations(language).markers(text.split())
    assert (len(sure), weak) == counts


def test_a_compound_is_split_only_into_commoner_words():
    counts = {"arbeit": 40, "fläche": 30, "arbeitsfläche": 2, "bild": 9, "schirm": 1, "bildschirm": 50}
    splitter = CompoundSplitter(lambda word: counts.get(word, 0))
    assert splitter.parts("arbeitsfläche") == ("arbeit", "fläche")
    assert splitter.parts("bildschirmfläche") == ("bildschirm", "fläche")
    assert splitter.parts("arbeitsamt") == ("arbeitsamt",)


@pytest.mark.parametrize(
    ("source", "words", "strays"),
    [
        ("database", "@-@ datenbank", {0}),
        ("encoding :", "kodierung @-@ :", {1}),
        ("means", ", bedeutet -", {0, 2}),
        (", and", ", und", set()),
        ("⟦placeholder⟧ file", "⟦placeholder⟧ @-@ datei", set()),
    ],
)
def test_stray_signs(source, words, strays):
    assert stray_signs(source.split(), words.split()) == strays


@given(st.text(), st.lists(st.text(min_size=1), max_size=3))
def test_users_text_is_never_read_as_a_pattern_or_a_format(text, tokens):
    warning = Finding("added", "{target} is new", target=tokens or ["{source}"]).warning(text, text)
    assert warning.message.endswith("” is new")
    assert warning.start is None or 0 <= warning.start <= warning.stop <= len(text)


def test_a_whole_word_is_marked_before_a_part_of_one():
    assert locate(["table"], "Tableau ou table") == (11, 16)


def test_a_warning_lowers_confidence_even_where_the_dev_set_says_otherwise():
    evidence = [{"constant": 1.0}, {"constant": 1.0, "warned.unknown": 1.0}] * 50
    weights = calibrate(evidence, [0.4, 0.8] * 50, {})
    plain, warned = (confidence(weights, one) for one in evidence[:2])
    assert warned < plain
    assert (plain + warned) / 2 == pytest.approx(0.6, abs=0.03)
    assert confidence({"constant": 1.4}, {"constant": 1.0, "warned.negation": 1.0}) == 0.85


def test_a_doubtful_pair_teaches_only_what_no_sound_one_does():
    links = Links.from_rows([[(0, 0)], [(0, 0), (1, 1)]])
    corpus = Corpus.from_words([["open"], ["open", "gate"]], [["ouvrir"], ["fermer", "porte"]], links)
    table = train_phrases(corpus, max_length=1, is_doubtful=np.array([False, True]))
    firsts = table.arrays.words[table.arrays.entries["first_word"]]
    assert sorted(table.target_vocabulary[word] for word in firsts) == ["ouvrir", "porte"]
