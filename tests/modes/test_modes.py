"""Each mode does something that the plainer ones cannot."""

import pytest
from sample_memory import LEDGERS, NEAR_THE_LEDGER, USUAL

from tmgraft import Engine
from tmgraft.modes.hybrid.support import SUPPORT_FEATURES
from tmgraft.smt.decoder.features import MOSES_WEIGHTS


@pytest.fixture
def engine(built):
    return Engine.load(built)


def translated(engine, text, mode):
    (found,) = engine.translate([text], mode)
    assert found.error is None and found.fms < 100
    return found


def test_an_engine_with_every_branch_has_the_papers_modes(engine):
    assert engine.modes == ["tm", "direct", "xml", "hybrid", "stsg", "patterns"]


def test_direct_translates_the_new_word_and_takes_the_usual_wording(engine):
    found = translated(engine, NEAR_THE_LEDGER, "direct")
    assert found.text.endswith("tableau" + USUAL)
    assert {span.origin for span in found.spans} == {"smt"}


def test_tm_gives_the_match_as_it_is(engine):
    assert translated(engine, NEAR_THE_LEDGER, "tm").text.endswith("diagramme" + LEDGERS)


@pytest.mark.parametrize("mode", ["xml", "hybrid"])
def test_grafting_translates_the_new_word_and_keeps_the_matchs_wording(engine, mode):
    found = translated(engine, NEAR_THE_LEDGER, mode)
    assert found.text.endswith("tableau" + LEDGERS)
    assert found.spans[-1].origin == "tm"


@pytest.mark.parametrize(("kept", "ending"), [((), USUAL), (SUPPORT_FEATURES, LEDGERS)])
def test_support_alone_is_enough_for_the_matchs_wording(engine, kept, ending):
    weights = engine.models.weights.weights["hybrid"]
    for name in weights:
        feature = name.partition(".")[2]
        if feature not in (*MOSES_WEIGHTS, *kept):
            weights[name] = -1000 if feature == "patch" else 0
        weights[name] *= 2 if feature in kept else 1  # they were fitted beside the features that are now off
    assert translated(engine, NEAR_THE_LEDGER, "hybrid").text.endswith(ending)


def test_patterns_writes_a_date_that_no_phrase_has(engine):
    assert "3 mai" in translated(engine, "Print the chart on May 3", "patterns").text
    assert "3 mai" not in translated(engine, "Print the chart on May 3", "direct").text


def test_stsg_translates_by_its_grammar_and_not_by_the_decoder(engine, monkeypatch):
    monkeypatch.setattr(engine.models.decoder, "search", None)
    assert translated(engine, "Print the hidden folder.", "stsg").text == "Imprimer le dossier masqué."
