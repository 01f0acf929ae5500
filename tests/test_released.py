"""What users wrote and stored with each release must go on working."""

import json
import re
import subprocess
import sys
import tarfile
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest
from installations import Installation

from tmgraft import Engine
from tmgraft.cli.main import main
from tmgraft.formats.memories import read_memories
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.formats.trees.parquet import read_tree_pairs
from tmgraft.memory.ids import segment_id
from tmgraft.settings.loading import load_settings
from tmgraft.settings.overrides import read_overrides
from tmgraft.text.prepare import plain_text

PUBLIC_PATHS = {
    "tmgraft": ["Engine"],
    "tmgraft.engine": ["Engine"],
    "tmgraft.errors": ["TmgraftError", "InputError", "SettingsError", "StoreError", "EngineError"],
    "tmgraft.formats.arrays": ["Array"],
    "tmgraft.formats.hints": ["Hints"],
    "tmgraft.formats.segment": ["Segment", "Tag"],
    "tmgraft.memory.search": ["Match", "Matcher"],
    "tmgraft.text.types": ["Span"],
    "tmgraft.translating.translator": ["KnownMatches", "SegmentTranslator"],
    "tmgraft.translation": ["Explanation", "Translation"],
}


SAMPLES = sorted(path.name for path in (Path(__file__).resolve().parents[2] / "shared" / "released").glob("*.tar.*"))


@pytest.fixture(params=SAMPLES or ["format-1.tar.xz"])
def released(shared, tmp_path, request):
    """A scratch copy of each sample in turn."""
    with tarfile.open(shared / "released" / request.param) as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path / request.param.partition(".")[0]


def units_of(released):
    return list(read_memories([released / "memory.tmx"], "en", "fr", Counter()))


def test_the_public_names_keep_their_import_paths():
    missing = [(path, name) for path, names in PUBLIC_PATHS.items() for name in names]
    assert [(path, name) for path, name in missing if not hasattr(import_module(path), name)] == []


def test_the_released_program_runs(released):
    done = subprocess.run([sys.executable, released / "program.py", released], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "the released program runs\n"), done.stderr


def test_every_released_command_takes_its_flags(released, capsys):
    for command, *flags in map(str.split, (released / "flags.txt").read_text().splitlines()):
        with pytest.raises(SystemExit, match="0"):
            main([command, "--help"])
        assert set(flags) <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out)), command


def test_the_released_settings_are_accepted_and_mean_the_same(released, tmp_path, capfd):
    def leaves(settings, prefix=""):
        for name, value in settings.items():
            yield from leaves(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]

    stored = json.loads((released / "engine" / "manifest.json").read_text())["settings"]
    assert dict(leaves(stored)).items() <= dict(leaves(load_settings(stored))).items()
    given = read_overrides(released / "config.yaml")
    assert dict(leaves(given)).keys() <= dict(leaves(load_settings(given))).keys()
    build = ["build", str(released / "memory.tmx"), "--source=en", "--target=fr", f"--out={tmp_path / 'out'}"]
    assert main([*build, f"--configfile={released / 'config.yaml'}", "--", "--dry-run"]) == 0
    assert "extract" in capfd.readouterr().out


def test_the_released_engine_has_its_whole_memory_and_its_correction(released):
    before = {path: path.read_bytes() for path in (released / "engine").rglob("*") if path.is_file()}
    engine, units = Engine.load(released / "engine"), units_of(released)
    assert len(engine.memory.indexed) == len({segment_id(unit) for unit in units}) > 300
    assert [engine.memory.get(segment_id(unit))[2:] for unit in units] == [unit[:2] for unit in units]
    targets = {plain_text(unit.target) for unit in units}
    for mode in ("tm", "xml", "hybrid", "patterns"):
        found = engine.translate([unit.source for unit in units], mode)
        assert {one.fms for one in found} == {100}
        assert sum(" ".join(one.text.split()) in targets for one in found) >= 0.99 * len(units)
        assert engine.translate(["The range is hidden."], mode)[0].text == "Cette plage est cachée."
    for mode in engine.modes:
        (new,) = engine.translate(["Returns the number of the hidden cells."], mode)
        assert new.error is None and "returns" not in new.text.lower() and 0 < new.confidence < 1
    assert before == {path: path.read_bytes() for path in (released / "engine").rglob("*") if path.is_file()}


def test_the_released_treebank_is_read_whole(released):
    examples, treebank = Engine.load(released / "engine").models.examples, read_corpus(released / "treebank.parquet")
    assert treebank.ids.tolist() == examples.ids.tolist()
    pairs = dict(read_tree_pairs(released / "treebank.parquet"))
    assert sum(len(pair.links) for pair in pairs.values()) == len(treebank.links.links) > 1000
    for number, links in zip(treebank.ids.tolist(), treebank.links, strict=True):
        assert links.tolist() == examples.tree_links(number).tolist()


def test_a_released_engine_keeps_its_rules_when_the_installed_ones_change(released, tmp_path):
    installation = Installation(tmp_path / "upgraded")
    installation.spoil_language_rules()
    text, engine = "It's the number of 3 cells in /tmp/a.ods", released / "engine"
    (found,) = Engine.load(engine).translate([text])
    assert json.loads(installation.run("translate", engine, "--json", input=text).stdout) == found.as_json()
