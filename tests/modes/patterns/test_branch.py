import csv
import json

import numpy as np
import pytest

from tmgraft import Engine
from tmgraft.cli.main import main
from tmgraft.formats.segment import Segment
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.smt.decoder.features import weight_vector
from tmgraft.transducers.chart.settings import PatternSearch


def test_the_configured_defaults_are_the_librarys(built):
    assert PatternSearch(**Engine.load(built).settings["patterns"]["search"]) == PatternSearch()
    assert GrammarSearch(**Engine.load(built).settings["grammar"]["search"]) == GrammarSearch()


def test_the_workflow_reports_coverage(built):
    with (built / "results" / "pattern_coverage.tsv").open() as file:
        first, *_, last = csv.DictReader(file, delimiter="\t")
    assert (first["transducers"], first["compound"], last["transducers"]) == ("none", "0", "with grammar")
    assert int(last["compound"]) > 0


def test_the_lattice_command_translates_the_likelier_path(built, tmp_path, capsys):
    path = tmp_path / "speech.plf"
    path.write_text("((('May',0,1),),(('3',-0.1,1),('4',-5,1),),)\n()\n")
    assert main(["lattice", str(built), str(path), "--json"]) == 0
    records = list(map(json.loads, capsys.readouterr().out.splitlines()))
    assert [(record["source"], record["translation"]) for record in records] == [("May 3", "3 mai"), ("", "")]
    path.write_text("May 3\n")
    assert main(["lattice", str(built), str(path)]) == 1
    assert "speech.plf, line 1, column 1" in capsys.readouterr().err


@pytest.mark.parametrize("mode", ["patterns", "hybrid"])
def test_a_stored_translation_comes_back_with_the_inputs_number_date_url_and_path(built, mode):
    found = Engine.load(built).translate(
        ["Deleted 14 files on 3 May", "Fetch http://example.com/b into /home/new"], mode
    )
    assert [one.text for one in found] == [
        "14 fichiers supprimés le 3 mai",
        "Placez dans /home/new le contenu de http://example.com/b",
    ]


@pytest.mark.parametrize("name", ["patterns", "stsg"])
def test_a_lists_features_explain_its_costs_so_that_tuning_can_change_them(built, name):
    engine = Engine.load(built)
    translator, source = (
        engine.translator(name),
        engine.models.restorer.source.prepare(Segment("Open 3 hidden charts now")),
    )
    mode, sentence = translator.drafter, translator.matcher.match(source)
    weights, search = weight_vector(mode.configured_weights, list(mode.features)), mode.search(sentence)
    first, second = (search.run(weights * np.append(np.full(len(weights) - 1, scale), 1), 20) for scale in (1, 1.001))
    assert (np.diff(first.features @ weights) <= 1e-9).all()
    assert len(first.features) > 1
    assert first.features[0] == pytest.approx(second.features[0], abs=1e-4)

    assert "ouvrir" in mode.draft_words(sentence).words
    engine.models.weights.weights[name] = {"length_weight": -99.0, "rule_cost": 99.0, "back_off_cost": 99.0}
    assert "open" in mode.draft_words(sentence).words
