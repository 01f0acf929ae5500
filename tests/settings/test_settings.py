import dataclasses
import re

import pytest

from tmgraft.cli.main import main
from tmgraft.core.paths import project_root
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.settings.loading import load_settings
from tmgraft.settings.overrides import look_up, read_overrides
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.decoder.request import SearchSettings
from tmgraft.treebank.settings import LinkSettings


@pytest.fixture
def memory(tmp_path):
    (tmp_path / "memory.tsv").write_text("Open\tOuvrir\n")
    return str(tmp_path / "memory.tsv")


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("langauge_model.order=3", "Did you mean 'language_model'?"),
        ("order=3", "Did you mean 'language_model.order'?"),
        ("phrases.max_length=many", "it must be a whole number"),
        ("phrases.max_length=0", "at least 1"),
        ("sweep.phrases.max_lenght=[3, 5]", "Did you mean 'phrases.max_length'?"),
        ("sweep.phrases.max_length=3", "must be a list"),
        ("translation.mode=stsg", "--set grammar.enabled=true"),
        ("alignment.model=giza", "need the program GIZA++. Set alignment.path"),
        ("moses={decode: true, path: .}", "The program moses is not in"),
        ("dev=missing.tmx", "missing.tmx does not exist"),
        ("documents.source=a.txt", "as many files"),
    ],
)
def test_a_mistake_is_explained_before_work_starts(memory, tmp_path, capsys, setting, message):
    assert main(["build", memory, "--source=en", "--target=fr", f"--out={tmp_path / 'out'}", "--set", setting]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_file_may_name_norwegian_but_not_repeat_a_key(tmp_path):
    path = tmp_path / "config.yaml"
    path.write_text("target: no\r\ntuning:\r\n  enabled: No\r\n", encoding="utf-16")
    settings = load_settings(read_overrides(path))
    assert (settings["target"], settings["tuning"]["enabled"]) == ("no", False)
    path.write_text("target: fr\ntarget: de\n")
    with pytest.raises(Exception, match="line 2: 'target' is given twice"):
        read_overrides(path)


def test_the_papers_settings_are_valid():
    assert load_settings(read_overrides(project_root() / "config" / "paper.yaml"))["phrases"]["max_length"] == 3


@pytest.mark.parametrize(
    ("section", "kind"),
    [
        ("decoder", SearchSettings),
        ("alignment", AlignmentSettings),
        ("treebank", LinkSettings),
        ("grammar.search", GrammarSearch),
    ],
)
def test_the_configured_defaults_are_the_librarys(section, kind):
    assert look_up(load_settings({}), section) == dataclasses.asdict(kind())


@pytest.mark.parametrize("text", ["a: " + "[" * 5000 + "]" * 5000, "{a: " * 5000 + "}" * 5000, "a: &a [*a]"])
def test_deeply_nested_settings_get_a_message(memory, tmp_path, capsys, text):
    (tmp_path / "deep.yaml").write_text(text)
    assert main(["build", memory, f"--out={tmp_path / 'out'}", f"--configfile={tmp_path / 'deep.yaml'}"]) == 1
    assert "deep.yaml" in capsys.readouterr().err


def test_a_build_takes_several_targets_and_other_commands_refuse_them(tmp_path, capfd):
    (memory := tmp_path / "memory.csv").write_text("en,de,fr\nOpen,Öffnen,Ouvrir\n")
    arguments = [str(memory), "--source=en", "--target=de", "--target=fr"]
    assert main(["build", *arguments, f"--out={tmp_path / 'out'}", "--", "--dry-run"]) == 0
    assert re.search(r"extract +2", capfd.readouterr().out)
    with pytest.raises(SystemExit):
        main(["extract", *arguments])
    assert "both de and fr" in capfd.readouterr().err
