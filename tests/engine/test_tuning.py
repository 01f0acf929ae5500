from itertools import product

import pytest
from builds import build
from sample_memory import write_tmx

from tmgraft import Engine
from tmgraft.drafting.weights import EngineWeights
from tmgraft.engine.tuning import TuningSettings, tune_engine
from tmgraft.formats.segment import Segment, Unit
from tmgraft.smt.metrics.bootstrap import Difference

NOUNS = {"file": "fichier", "folder": "dossier", "style": "style", "filter": "filtre"}
# Unlike the memory, this dev set wants the adjective first.
ODD = [(f"Copy the empty {en} x{n}", f"Copier le vide {fr} x{n}") for n in range(40) for en, fr in NOUNS.items()]
USUAL = [(f"Copy the empty {en} x{n}", f"Copier le {fr} vide x{n}") for n in range(40) for en, fr in NOUNS.items()]


def tuned(built, path, pairs):
    dev = [Unit(Segment(source), Segment(target)) for source, target in pairs]
    tune_engine(Engine.load(built), dev, (), path, 2, TuningSettings(rounds=2, nbest=30, regularisation=0))
    return EngineWeights.load(path)


def test_a_build_tunes_each_mode_to_the_dev_sets_taste(rebuilt, built, tmp_path):
    dev = write_tmx(tmp_path / "dev.tmx", ODD)
    build(rebuilt, "--dev", str(dev), settings=["tuning={rounds: 2, nbest: 30, regularisation: 0}"])
    for mode in ("direct", "hybrid"):
        assert Engine.load(built).translate([ODD[0][0]], mode)[0].text.startswith("Copier le fichier")
        assert Engine.load(rebuilt).translate([ODD[0][0]], mode)[0].text == ODD[0][1]


def test_tuning_is_seeded(built, tmp_path):
    first, second = (tuned(built, tmp_path / name, ODD) for name in ("first", "second"))
    assert first == second
    assert first.weights != EngineWeights.load(has_neural=True).weights


def test_hybrid_keeps_its_defaults_unless_the_gain_carries_over_to_other_documents(built, tmp_path):
    weights = tuned(built, tmp_path / "weights", ODD + USUAL[:60]).weights
    assert weights["hybrid"] == pytest.approx(EngineWeights.load(has_neural=True).weights["hybrid"])
    assert weights["direct"] != EngineWeights.load().weights["direct"]


def test_a_gain_that_is_significant_but_slight_is_not_taken(built, tmp_path, monkeypatch):
    monkeypatch.setattr("tmgraft.engine.tuning._cross_validated_gain", lambda *_: Difference(0.5, 0.2, 0.8, 0.001))
    weights = tuned(built, tmp_path / "weights", ODD).weights
    assert weights["hybrid"] == pytest.approx(EngineWeights.load(has_neural=True).weights["hybrid"])


def test_the_defaults_have_a_weight_for_each_feature_and_no_other(built):
    engine = Engine.load(built)
    for name, has_neural in product(("direct", "hybrid"), (False, True)):
        assert list(EngineWeights.load(has_neural=has_neural).weights[name]) == list(engine.load_mode(name).features)


def test_hybrid_gets_no_second_round_if_the_first_promises_nothing(built, tmp_path, caplog):
    with caplog.at_level("INFO", "tmgraft.engine.tuning"):
        tuned(built, tmp_path / "weights", USUAL)
    direct, hybrid, next_mode = ["round 1", "round 2"], ["round 1", "on the "], ["round 1"]
    assert [line[:7] for line in caplog.messages][:5] == direct + hybrid + next_mode
