import gzip
import json
import select
import subprocess
import sys
from collections import Counter

import pytest

from tmgraft.cli.main import main
from tmgraft.engine.translator import SegmentTranslator
from tmgraft.formats.bilingual.memories import read_memories

XLIFF = (
    '<xliff version="1.2"><file source-language="en" target-language="fr"><body><trans-unit id="1">'
    '<source>Click <g id="7">Open</g> to see the file.</source></trans-unit></body></file></xliff>'
)


@pytest.fixture
def translate(built, tmp_path, capsys):
    """Run the command on a file with this text, and give its status, output and messages."""

    def translate(text, *arguments, name="input.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        status = main(["translate", str(built), str(tmp_path / name), *map(str, arguments)])
        return status, *capsys.readouterr()

    return translate


@pytest.mark.parametrize("mode", ["tm", "direct", "xml", "hybrid"])
def test_empty_tag_only_and_very_long_lines_each_give_one_line(translate, mode):
    status, output, messages = translate(f"\n<br/>\n{'Open the file. ' * 700}\nOpen the file\n", "--mode", mode)
    empty, tag, paragraph, last = output.splitlines()
    assert (status, messages, empty, tag, last) == (0, "", "", "<br/>", "Ouvrir le fichier")
    assert mode == "tm" or paragraph.count("fichier") == 700


def test_json_has_the_match_and_the_spans(translate):
    record = json.loads(translate("Open the <b>file</b>\n", "--json")[1])
    assert (record["translation"], record["text"]) == ("Ouvrir le <b>fichier</b>", "Ouvrir le fichier")
    assert (record["fms"], record["mode"], record["spans"][0]["origin"]) == (100, "hybrid", "tm")
    assert record["match"]["target"] == "Ouvrir le fichier"


def test_a_glossary_forces_its_terms_even_on_an_exact_match(translate, tmp_path):
    (tmp_path / "terms.csv").write_text("en;fr\nfile;classeur\n")
    assert translate("Open the file\n", "--glossary", tmp_path / "terms.csv")[1] == "Ouvrir le classeur\n"


def test_a_syntax_may_be_named(translate):
    assert "fol_der" in translate("Open the fol_der\n")[1]
    assert translate("Open the fol_der\n", "--syntax", "underscore")[1] == "Ouvrir le _dossier\n"


def test_xliff_can_be_filled_in_place(translate, tmp_path):
    assert translate(XLIFF, "--out", tmp_path / "a.xlf", name="a.xlf") == (0, "", "")
    assert '>Cliquez sur <g id="7">Ouvrir</g> pour voir le fichier.</target>' in (tmp_path / "a.xlf").read_text()


def test_lines_can_be_written_as_compressed_tmx(translate, tmp_path):
    out = tmp_path / "out.tmx.gz"
    translate("Open the file\n", "--out", out)
    assert gzip.decompress(out.read_bytes()).startswith(b"<?xml")
    assert [unit.target.text for unit in read_memories([out], "en", "fr", Counter())] == ["Ouvrir le fichier"]


def test_a_segment_that_fails_is_reported_and_the_rest_are_translated(translate, monkeypatch, caplog):
    outcome = SegmentTranslator.outcome
    monkeypatch.setattr(
        SegmentTranslator, "outcome", lambda self, one, _: outcome(self, None if "!" in one.text else one)
    )
    assert translate("Bad!\nOpen the file\n") == (0, "Bad!\nOuvrir le fichier\n", "segments that failed: 1\n")
    assert "segment 1 ('Bad!') is untranslated" in caplog.text


@pytest.mark.parametrize(
    ("text", "arguments", "cause"), [("a", ["--mode", "best"], "no mode 'best'"), (XLIFF[:-9], [], "line 1, unit 1")]
)
def test_a_mistake_is_one_message_and_leaves_the_output_file_alone(translate, tmp_path, text, arguments, cause):
    out = tmp_path / "out"
    out.write_text("earlier")
    status, _, messages = translate(text, "--out", out, *arguments)
    assert (status, messages.count("\n"), out.read_text()) == (1, 1, "earlier")
    assert cause in messages


def test_a_pipe_gets_each_answer_before_it_sends_the_next_line(built):
    command = [sys.executable, "-m", "tmgraft", "translate", built]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as process:
        for line, answer in [("Open the file", "Ouvrir le fichier"), ("", ""), ("Copy the style", "Copier le style")]:
            process.stdin.write(line + "\n")
            assert select.select([process.stdout], [], [], 300)[0]
            assert process.stdout.readline() == answer + "\n"
    assert process.returncode == 0


def test_a_catalogue_may_come_through_a_pipe(built):
    command = [sys.executable, "-m", "tmgraft", "translate", built]
    output = subprocess.check_output(command, input=b'# note\nmsgid "Open the file\\n"\nmsgstr ""\n')
    assert output.endswith(b'# note\n#, fuzzy\nmsgid "Open the file\\n"\nmsgstr "Ouvrir le fichier\\n"\n')
