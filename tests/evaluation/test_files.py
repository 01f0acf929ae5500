import csv
import runpy

import pytest
from lxml import etree

from tmgraft.evaluation.bands import band_rows
from tmgraft.evaluation.comparison import write_comparison
from tmgraft.evaluation.files import load_scores, load_segments, save_evaluation
from tmgraft.evaluation.outputs import Attempt, ScoredSegment, SystemOutputs
from tmgraft.evaluation.scores import measure_outputs, score_by_band
from tmgraft.text.types import Span


def outputs_with(wrong, noun="fichier"):
    """`direct` is right but for its first `wrong` segments, and `tm` is never quite right."""
    segments = []
    for number in range(30):
        reference = f"ouvrez le {noun} numéro {number} maintenant"
        direct = "fermez tout" if number < wrong else reference
        attempts = {"tm": Attempt(reference + " ici", (Span(0, 6, "tm"),)), "direct": Attempt(direct)}
        segments.append(ScoredSegment(f"open file {number}", reference, 55.0 if number % 2 else 100.0, attempts))
    return SystemOutputs("fr", segments)


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_a_band_holds_its_lower_bound_and_only_100_is_exact():
    rows = {band: found.tolist() for band, found in band_rows([49.9, 50, 99.9, 100]).items()}
    single = {"0-50": [0], "50-60": [1], "90-100": [2], "100": [3]}
    assert rows == single | {"70-99": [2], "<100": [0, 1, 2], "all": [0, 1, 2, 3]}


def test_an_evaluation_is_read_back_and_has_the_same_bytes_each_time(tmp_path):
    outputs, first, second = outputs_with(wrong=1), tmp_path / "a", tmp_path / "b"
    scores = save_evaluation(outputs, first)
    save_evaluation(outputs, second)
    assert load_scores(first) == scores
    assert load_segments(first) == outputs.segments
    assert all(file.read_bytes() == (second / file.name).read_bytes() for file in first.glob("*.*"))
    assert scores.values["bleu"]["direct"]["50-60"] == pytest.approx(100)
    assert scores.values["ter"]["tm"]["all"] == pytest.approx(100 / 6)
    assert scores.gains["tm"]["50-60"].is_significant
    assert rows_of(first / "scores.tsv")[0]["segments"] == "15"
    assert "exact and stem stages" in (first / "scores.txt").read_text(encoding="utf-8")
    assert {"BLEU", "METEOR", "direct", "50-60"} <= set(etree.parse(first / "scores.svg").getroot().itertext())


def test_variants_are_compared_only_on_the_same_test_set(tmp_path):
    odd = "=$a_$<b>"
    runs = {
        "base": outputs_with(15),
        odd: outputs_with(0),
        "other": outputs_with(0, "dossier"),
        "tiny": SystemOutputs("fr", []),
    }
    for name, outputs in runs.items():
        save_evaluation(outputs, tmp_path / name)
    write_comparison({name: tmp_path / name for name in runs}, tmp_path)
    rows = {(row["variant"], row["mode"]): row for row in rows_of(tmp_path / "comparison.tsv")}
    better, same = rows[f"'{odd}", "direct"], rows[f"'{odd}", "tm"]
    assert better["baseline"] == "base"
    assert float(better["bleu_gain"]) > 0 > float(better["ter_gain"])
    assert float(better["bleu_p_value"]) < 0.05 and float(same["bleu_p_value"]) == 1
    assert (rows["other", "direct"]["baseline"], rows["other", "direct"]["bleu_gain"]) == ("other", "")
    assert "tiny has no test segments" in (tmp_path / "comparison.txt").read_text(encoding="utf-8")
    assert odd in etree.parse(tmp_path / "comparison.svg").getroot().itertext()


def test_bleu_equals_the_reference_scorers_in_every_band(shared):
    scorer, corpus = runpy.run_path(str(shared / "tools/score.py")), shared / "corpora/gnome-en-de"
    output = corpus / "baselines/tm.de"
    columns = [path.read_text("utf-8").split("\n")[:-1] for path in (corpus / "test.de", corpus / "test.fms", output)]
    segments = [ScoredSegment("", r, float(fms), {"tm": Attempt(text)}) for r, fms, text in zip(*columns, strict=True)]
    outputs = SystemOutputs("de", segments)
    scores = score_by_band(outputs, measure_outputs(outputs))
    assert scores.values["bleu"]["tm"] == pytest.approx(scorer["bleu_by_band"](corpus / "test.de", output))
