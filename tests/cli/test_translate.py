import gzip
import json
import select
import subprocess
import sys
from collections import Counter

import pytest
from lxml import etree

from tmgraft.cli.main import main
from tmgraft.engine.translator import SegmentTranslator
from tmgraft.formats.memories import read_memories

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
    assert (status, "failure" in messages, empty, tag, last) == (0, False, "", "<br/>", "Ouvrir le fichier")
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
    assert "fol_der" in translate("Open the fol_der\n", "--syntax", "plain")[1]
    assert translate("Open the fol_der\n", "--syntax", "underscore")[1] == "Ouvrir le _dossier\n"


def test_xliff_can_be_filled_in_place(translate, tmp_path):
    assert translate(XLIFF, "--out", tmp_path / "a.xlf", name="a.xlf")[:2] == (0, "")
    assert '>Cliquez sur <g id="7">Ouvrir</g> pour voir le fichier.</target>' in (tmp_path / "a.xlf").read_text()


def test_lines_can_be_written_as_compressed_tmx(translate, tmp_path):
    out = tmp_path / "out.tmx.gz"
    translate("Open the file\n", "--out", out)
    assert gzip.decompress(out.read_bytes()).startswith(b"<?xml")
    assert [unit.target.text for unit in read_memories([out], "en", "fr", Counter())] == ["Ouvrir le fichier"]


def test_a_segment_that_fails_is_reported_and_the_rest_are_translated(translate, monkeypatch, caplog):
    best = SegmentTranslator.best_hypothesis
    monkeypatch.setattr(
        SegmentTranslator, "best_hypothesis", lambda self, one: best(self, None if "!" in one.source.text else one)
    )
    status, output, messages = translate("Bad!\nOpen the file\n")
    assert (status, output, messages.splitlines()[0]) == (0, "Bad!\nOuvrir le fichier\n", "segments that failed: 1")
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


UNITS = {
    "1.2": '<xliff version="1.2"><file><trans-unit id="1"><source>{}</source>{}</trans-unit></file></xliff>',
    "2.0": '<xliff version="2.0"><file><unit id="1">{1}<segment><source>{0}</source></segment></unit></file></xliff>',
}


@pytest.mark.parametrize(
    ("version", "more", "order"),
    [
        ("1.2", "", ["source", "target", "note"]),
        ("1.2", "<target/><note>Old</note>", ["source", "target", "note", "note"]),
        ("2.0", "<originalData/>", ["notes", "note", "originalData", "segment", "source", "target"]),
        ("2.0", "<notes><note>Old</note></notes>", ["notes", "note", "note", "segment", "source", "target"]),
    ],
)
def test_a_warning_is_a_note_where_the_schema_wants_it(translate, version, more, order):
    root = etree.fromstring(translate(UNITS[version].format("Open the R&amp;D gadget", more), name="a.xlf")[1])
    assert [element.tag for element in root.xpath("//*[@id='1']//*")] == order
    assert root.xpath("//note[@from='tmgraft' or @category='tmgraft']/text()") == [
        "unknown: No translation of “gadget” is known, so it is copied."
    ]


def test_a_warning_is_a_comment_in_place_of_an_earlier_runs(translate):
    entry = '# mine\n# tmgraft: unknown: old\n#: a.c:1\nmsgid "Open the gadget"\nmsgstr ""\n'
    lines = translate(entry, name="a.po")[1].split("\n\n")[1].splitlines()
    assert lines.pop(0).startswith("# tmgraft: confidence 0.")
    assert lines[:4] == [
        "# tmgraft: unknown: No translation of “gadget” is known, so it is copied.",
        "# mine",
        "#: a.c:1",
        "#, fuzzy",
    ]


def test_weaker_units_stay_unfilled(translate):
    job, weak = ["Open the file", "Polish the odd gadget"], 'msgid "Polish the odd gadget"\nmsgstr ""\n'
    strong, low = (json.loads(line)["confidence"] for line in translate("\n".join(job), "--json")[1].splitlines())
    least = "--min-confidence", (strong + low) / 2
    _, output, messages = translate("\n".join(job), *least)
    assert (output, messages.splitlines()[-1]) == (
        "Ouvrir le fichier\n\n",
        "left unfilled, for too little confidence: 1",
    )
    assert [json.loads(line)["filled"] for line in translate("\n".join(job), "--json", *least)[1].splitlines()] == [
        True,
        False,
    ]
    assert translate('msgid "Open the file"\nmsgstr ""\n\n' + weak, *least, name="a.po")[1].endswith(
        'fichier"\n\n' + weak
    )
    assert "<target" not in translate(UNITS["1.2"].format(job[1], ""), *least, name="a.xlf")[1]


@pytest.mark.parametrize("value", ["60", "-1", "nan", "high"])
def test_a_confidence_is_from_0_to_1(translate, capsys, value):
    with pytest.raises(SystemExit):
        translate("Open", f"--min-confidence={value}")
    assert "from 0 to 1" in capsys.readouterr().err


def test_a_job_ends_with_its_bands_and_warnings(translate):
    messages = translate("Open the file\nOpen the files\nOpen the files\n\nzzz qqq – yyy\n")[2]
    assert [line.split() for line in messages.splitlines()[1:6]] == [
        ["100%", "1", "3"],
        ["repetitions", "1", "3"],
        ["85-94%", "1", "3"],
        ["no", "match", "1", "3"],
        ["total", "4", "12"],
    ]
    assert messages.splitlines()[6].startswith("segments with a warning of each kind: ")


@pytest.mark.parametrize(("name", "out"), [("in.txt", "out.txt"), ("in.txt", "out.tmx.gz"), ("in.tmx", "out.tmx")])
def test_a_job_that_is_read_in_parts_gives_the_same_file(translate, tmp_path, monkeypatch, name, out):
    """Only the last lines show that the job has mnemonics, and the first is read by that too."""
    lines = ["Open the f&ile", *(f"Delete {n} files" for n in range(5)), "&Open the file", "&Close the file"]
    units = "".join(f'<tu><tuv xml:lang="en"><seg>{line.replace("&", "&amp;")}</seg></tuv></tu>' for line in lines)
    text, found = f"<tmx><body>{units}</body></tmx>" if name == "in.tmx" else "\n".join(lines), []
    for size in (100, 3):
        monkeypatch.setattr("tmgraft.formats.format.PART_ENTRIES", size)
        status, _, said = translate(text, "--out", tmp_path / out, name=name)
        found.append((status, said, (gzip.decompress if out.endswith("gz") else bytes)((tmp_path / out).read_bytes())))
    assert found[0] == found[1] and found[0][2].count(b"fichier") >= 7


def test_a_fault_at_the_end_of_a_job_is_found_before_anything_is_translated(translate, monkeypatch):
    monkeypatch.setattr("tmgraft.formats.format.PART_ENTRIES", 1)
    unit = '<tu><tuv xml:lang="en"><seg>Open the file</seg></tuv></tu>'
    status, output, said = translate(f"<tmx><body>{unit * 5}<tu><tuv", name="in.tmx")
    assert (status, output, "in.tmx" in said) == (1, "", True)
