import json
import shutil

import pytest
from installations import Installation
from sample_memory import LEDGERS, NEAR_THE_LEDGER

from tmgraft import Engine
from tmgraft.cli.main import main
from tmgraft.core.errors import SettingsError
from tmgraft.engine.confidence import calibrate, confidence
from tmgraft.formats.segment import Segment

MODES = ["tm", "direct", "xml", "hybrid"]


@pytest.fixture(scope="module")
def engine(built):
    return Engine.load(built)


def translated(engine, text, *arguments, **options):
    (translation,) = engine.translate([text], *arguments, **options)
    assert translation.error is None
    return translation


@pytest.mark.parametrize("mode", MODES[1:])
def test_a_new_sentence_is_reordered_and_keeps_its_tags_and_values(engine, mode):
    found = translated(engine, "Print the <b>hidden</b> file.", mode)
    assert (found.translation, found.mode) == ("Imprimer le fichier <b>masqué</b>.", mode)
    assert translated(engine, "Copy 1234 charts", mode).text == "Copier 1234 diagrammes"


def test_every_mode_gives_awkward_segments_their_line(engine):
    paragraph = " ".join(["Open the hidden zebra %s."] * 400)
    for mode in engine.modes:
        found = engine.translate(["", "  ", "<br/>", paragraph, "?", "日本語"], mode)
        assert [one.error for one in found] == [None] * 6
        assert [one.translation for one in found[:3]] == ["", "  ", "<br/>"]
        assert found[3].translation.count("%s") == 400


def test_an_exact_match_comes_from_the_memory_unless_it_is_excluded(engine):
    found = translated(engine, "Open the file")
    assert (found.fms, found.match["target"], found.spans) == (100, found.text, ((0, 17, "tm"),))
    match = engine.memory.matches(Segment("Open the file"), 1, 50, frozenset())[0]
    assert translated(engine, "Open the file", exclude=[match.id]).fms < 100
    assert found.confidence > translated(engine, "Zebras dislike quiet algebra").confidence


@pytest.mark.parametrize("mode", MODES[1:])
def test_a_glossary_overrides_the_models_and_the_memory(engine, mode):
    found = translated(engine, "Open the file", mode, [("file", "classeur")])
    assert found.text == "Ouvrir le classeur"
    assert found.as_json()["spans"][-1] == {"start": 10, "stop": 18, "origin": "glossary", "text": "classeur"}


def test_a_translatable_attribute_is_translated(engine):
    assert (
        translated(engine, '<img src="a" alt="Open the file"/>').translation == '<img src="a" alt="Ouvrir le fichier"/>'
    )


def test_the_result_does_not_depend_on_the_threads(engine):
    segments = [f"{verb} the empty {noun} now" for verb in ("Open", "Copy", "Save") for noun in ("file", "style")] * 9
    alone = engine.translate(segments, threads=1)
    assert engine.translate(segments, threads=3) == alone
    assert engine.translate(segments * 6, threads=2, fork=True) == alone * 6


def test_a_segment_that_fails_does_not_take_the_batch_with_it(engine, monkeypatch):
    restore = engine.models.restorer.restore
    monkeypatch.setattr(
        engine.models.restorer,
        "restore",
        lambda source, *more: restore(source, *more) if len(source.words) > 1 else 1 / 0,
    )
    bad, good = engine.translate(["Zebra", "Open the style"], "direct")
    assert (bad.translation, bad.error, good.text) == (
        "Zebra",
        "ZeroDivisionError: division by zero",
        "Ouvrir le style",
    )


def test_a_long_segment_gets_matches_for_each_of_its_sentences(engine):
    found = translated(engine, " ".join([NEAR_THE_LEDGER] * 6))
    assert found.text.count("tableau" + LEDGERS) == 6


def test_an_engine_keeps_the_rules_that_it_was_built_with(built, tmp_path):
    """This one has no patterns, which would bring transducers of their own."""
    copy = shutil.copytree(built / "results" / "engine", tmp_path / "engine")
    manifest = json.loads((copy / "manifest.json").read_text())
    manifest["files"] = {name: entry for name, entry in manifest["files"].items() if not name.startswith("patterns")}
    (copy / "manifest.json").write_text(json.dumps(manifest))
    upgraded = Installation(tmp_path / "upgraded")
    upgraded.spoil_language_rules()
    lines = ["Deleted 14 files on 3 May", "It's the hidden file /tmp/a.ods"]
    expected = [one.translation for one in Engine.load(copy).translate(lines)]
    assert expected[0] == "14 fichiers supprimés le 3 mai"
    assert upgraded.run("translate", copy, input="\n".join(lines)).stdout.splitlines() == expected


def test_misuse_is_explained(engine):
    with pytest.raises(SettingsError, match="tm, direct, xml, hybrid"):
        engine.translate([], "magic")
    with pytest.raises(TypeError, match="list"):
        engine.translate("Open the file")


def test_confidence_follows_the_dev_set_and_keeps_its_prior_without_one():
    prior = {"constant": 0.5}
    evidence = [{"constant": 1.0, "match": n % 2} for n in range(1000)]
    fitted = calibrate(evidence, [0.2 + 0.7 * (n % 2) for n in range(1000)], prior)
    assert [confidence(fitted, row) for row in evidence[:2]] == pytest.approx([0.2, 0.9], abs=0.01)
    assert calibrate([], [], prior) == prior


def test_the_bare_decoder_runs_an_exported_engine(built, tmp_path, capsys):
    assert main(["export", str(built), str(tmp_path / "model")]) == 0
    (tmp_path / "in").write_text('open the <x translation="classeur">file</x>\n\n')
    capsys.readouterr()
    assert main(["decode", "-f", str(tmp_path / "model" / "moses.ini"), "--xml", "--scores", str(tmp_path / "in")]) == 0
    first, empty = (line.split(" ||| ") for line in capsys.readouterr().out.splitlines())
    assert (first[:2], "WordPenalty0= -3" in first[2], empty[0]) == (["0", "ouvrir le classeur "], True, "1")
    assert json.loads(first[3]) < 0


def test_a_stored_sentence_typed_in_nfd_gets_its_stored_translation(engine):
    stored = [("Open the café", "Ouvrir le bistrot")]
    found = translated(engine, "Open the cafe\u0301", confirmed=stored)
    assert (found.fms, found.text) == (100, "Ouvrir le bistrot")
