import json

import pytest

from tmgraft.cli.main import main


@pytest.fixture
def test_files(tmp_path):
    (tmp_path / "test.en").write_text("Click Open to see the file.\nThe hidden chart is empty, the style is current.\n")
    (tmp_path / "test.fr").write_text("Cliquez sur Ouvrir pour voir le fichier.\nRien de tout cela.\n")
    return [str(tmp_path / "test.en"), str(tmp_path / "test.fr")]


def test_each_segment_is_scored_in_its_band(built, test_files, capsys):
    assert main(["evaluate", str(built), *test_files, "--mode", "tm", "--mode", "direct", "--json"]) == 0
    scores = json.loads(capsys.readouterr().out)
    assert (scores["sizes"]["100"], scores["sizes"]["<100"]) == (1, 1)
    assert list(scores["values"]["bleu"]) == ["tm", "direct"]
    assert scores["values"]["bleu"]["tm"]["100"] == pytest.approx(100)
    assert scores["values"]["ter"]["tm"]["<100"] >= 100


def test_the_printed_tables_are_those_of_the_output_folder(built, test_files, tmp_path, capsys):
    assert main(["evaluate", str(built), *test_files, "--mode", "xml", "--out", str(tmp_path / "scores")]) == 0
    assert capsys.readouterr().out == (tmp_path / "scores/scores.txt").read_text()
    assert (tmp_path / "scores/xml.txt").read_text().startswith("Cliquez sur Ouvrir pour voir le fichier.\n")
