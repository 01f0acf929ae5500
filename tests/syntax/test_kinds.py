"""Each kind of syntax survives the engine, while the words round it and inside it are translated."""

import re

import pytest
from syntax import oracles
from syntax.samples import syntax_warnings

from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer, unmask

MODES = ["tm", "direct", "xml", "hybrid", "stsg", "patterns"]
# A string, and the parts that its translation must have.
KEPT = {
    "icu": ("{file, plural, one {Open # table} other {Open # tables}}", ["{file, plural, one {Ouvrir #", "other {O"]),
    "icu select": ("{style, select, open {Open the file} other {Print the file}}", ["{style, select, open {Ouvrir"]),
    "fluent select": (
        "{ $file ->\n  [open] Open the file\n *[table] Print the file\n}",
        ["[open] Ouv", "*[table] Imp"],
    ),
    "percent name": ("Open the folder %document%", ["dossier %document%"]),
    "apple plural": ("Delete %#@charts@ in the folder", [" %#@charts@ "]),
    "colon": ("Open the folder :table", ["dossier :table"]),
    "colon with a capital": ("Copy :file and :Table to the folder", [" :file ", " :Table "]),
    "fluent": ("Open the folder { $table }", ["dossier { $table }"]),
    "ruby": ("Open the folder %<table>s", ["dossier %<table>s"]),
    "shell": ("Open the folder $table", ["dossier $table"]),
    "directives round a word": ("Copy the %1$shidden%2$s table.", [" tableau %1$smasqué%2$s."]),
    "strong": ("Click **Print** to see the chart.", [" **Imprimer** "]),
    "code span": ("Copy `open the file` to the folder", ["`open the file`"]),
    "link": ("Open [the table](file/chart.md)", ["[le tableau](file/chart.md)"]),
    "table": ("| File | Table |\n|---|---|\n| Chart | Folder |", ["| Fichier | Tableau |\n|---|---|\n| Diagramme |"]),
    "hard break": ("Open **the** file\\\nPrint the table  \nCopy the chart", ["\\\nImprimer le tableau  \nCopier"]),
    "indented code": ("Open `it`:\n\n    print the table\n\nOpen the file", ["\n\n    print the table\n\nOuvrir"]),
    "index": ("Copy **it** to table[file][chart]", ["[file][chart]"]),
    "admonition": (".. note:: Open the file", [".. note:: Ouvrir le fichier"]),
    "directive": (".. figure:: table\n   :align: chart\n\n   Open the file", [":: table\n   :align: chart\n\n   Ouv"]),
    "code directive": (".. code:: file\n\n   open the table\n\nOpen the file", [" file\n\n   open the table\n\nOuv"]),
    "literal block": ("Open ``it``::\n\n  print the table\n\nOpen the file", ["::\n\n  print the table\n\nOuvrir"]),
    "loose html": ("<A href='file'id='table'>Open the file</a>", ["<A href='file'id='table'>Ouvrir le fichier</a>"]),
    "unclosed element": ("<td><span>Open the file", ["<td><span>Ouvrir le fichier"]),
    "placeable in a placeable": ("Open the folder { { $table } }", ["dossier { { $table } }"]),
    "role": ("Open the folder :ref:`hidden-file`", [" :ref:`hidden-file`"]),
    "role with text": ("Open :doc:`the table <file/chart>`", [" :doc:`le tableau <file/chart>`"]),
    "literal": ("Copy ``open the file`` to the folder", ["``open the file``"]),
    "code": ("Copy <code>open the file</code> to the folder", ["<code>open the file</code>"]),
    "translate no": ('Open <i translate="no">the empty table</i> in the folder', ['"no">the empty table</i>']),
    "comment": ("Open the folder <!-- the table -->", ["<!-- the table -->"]),
    "shown tag": ("Delete &lt;table&gt; in the folder", [" &lt;table&gt; "]),
    "option": ("Open the folder with --hidden-file or -p", [" --hidden-file ", " -p"]),
    "columns": (
        "  -o, --open    Open the file\n      --print   Print the file",
        ["--open    O", "\n      --print   I"],
    ),
}
ENGLISH = re.compile(r"\b(?:Open|Print|Delete|Copy|Click|folder)\b")


@pytest.mark.parametrize("kind", KEPT)
def test_the_syntax_is_kept_and_the_words_are_translated(french, kind):
    text, parts = KEPT[kind]
    translation = french(text)
    assert [part for part in parts if part not in translation] == [], translation
    assert not ENGLISH.search(translation)


@pytest.mark.parametrize("kind", KEPT)
def test_no_other_syntax_of_the_job_breaks_it(engine, french, kind):
    others = ["{n, plural, other {# files}}"] * 2, ["Open { $file }"] * 2, ["&Open", "&Save"], ["Use --all"] * 2
    text, parts = KEPT[kind]
    for job in others:
        found = engine.translate([text, *job], threads=1)[0]
        assert ([part for part in parts if part not in found.translation], syntax_warnings(found)) == ([], []), job


@pytest.mark.parametrize("syntax", ["icu", "fluent"])
@pytest.mark.parametrize("variable", ["%#@charts@", "%1$#@charts@", "%{table}", "${table}", "#{table}", "%#.2f"])
def test_a_message_syntax_takes_no_part_out_of_another_variable(french, syntax, variable):
    assert french(f"Open the folder {variable}", syntax=[syntax, "printf"]) == f"Ouvrir le dossier {variable}"


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "frame",
    [
        "{n, plural, =1 {…} one {…} many {…} other {…}}",
        "{ $kind ->\n  [a] …\n *[b] …\n}",
        "**…**",
        "[…](open/file.md)",
        ":doc:`… <file>`",
        "<b>…</b><!-- the table -->",
        "  -o, --open   …\n  -p, --print  …",
    ],
)
def test_every_mode_translates_what_a_syntax_holds(french, mode, frame):
    assert french(frame.replace("…", "Open the file"), mode=mode) == frame.replace("…", "Ouvrir le fichier")


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("variable", ["%(table)s", "%table%", "{table}", "$table", ":table", "--table", "`table`"])
def test_every_mode_keeps_a_variable(french, mode, variable):
    translation = french(f"Cannot open the file {variable}.", mode=mode)
    assert translation.count(variable) == 1 and "fichier" in translation and "%s" not in translation


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("label", ["&Rename the table", "Re&name the table", "Rename the _table", "Re~name the table"])
def test_a_label_is_matched_without_its_mark_and_gets_one_back(translate, mode, label):
    found, (mark,) = translate(label, mode=mode), re.findall("[&_~]", label)
    before, after = found.translation.split(mark)
    assert (before + after, found.fms) == ("Renommer le tableau", 100)
    assert after[0] == label.partition(mark)[2][0]


@pytest.mark.parametrize(
    ("syntax", "label"),
    [("underscore", "Open the fol_der"), ("ampersand", "O&pen the folder."), ("tilde", "O~pen it.")],
)
def test_a_declared_mark_is_a_mnemonic_wherever_it_stands(french, syntax, label):
    assert re.sub("[&_~]", "", french(label, syntax=[syntax])) == french(re.sub("[&_~]", "", label))


@pytest.mark.parametrize("value", ["v%u.%u.%u", "%d/%d", "%s:%d", "#%d", "%share%%", "{done}/{total}", "%dx%d"])
def test_arguments_that_make_one_value_stay_together(translate, value):
    found = translate(f"Copy the {value} file")
    assert value in found.text.split()
    assert len(found.words) == 4


@pytest.mark.parametrize("reference", ["&#8217;", "&#x2019;", "&rsquo;", "&apos;", "&#39;"])
def test_a_reference_is_read_as_its_character(translate, reference):
    assert translate(f"Can{reference}t print the file").words == translate("Can't print the file").words


def test_a_referenced_character_is_written_as_a_reference_again(french):
    translation = french("Open the file &amp; the folder")
    assert translation.count("&") == translation.count("&amp;") == 1


@pytest.mark.parametrize("mode", MODES)
def test_each_sentence_of_a_segment_is_translated_as_it_is_alone(french, mode):
    sentences = ["The table is hidden.", "Open the selected file.", "The chart is empty."]
    assert french(" ".join(sentences), mode=mode) == " ".join(french(one, mode=mode) for one in sentences)


def test_a_segment_in_capitals_has_no_small_letter(french):
    assert french("OPEN THE SELECTED FILE.") == "OUVRIR LE FICHIER SÉLECTIONNÉ."
    assert Preparer("de").upper("größe") == "GRÖSSE"


def test_a_less_than_sign_is_no_word_that_could_join_the_next_and_start_a_tag(translate):
    found = translate("Open the file < the table", syntax=["html"])
    assert " < " in found.text and "<" not in map(unmask, found.words)


def test_the_memory_is_indexed_without_its_syntax(engine):
    stored = Segment("&Open the **user&#39;s** <b>file</b>")
    assert engine.models.restorer.source.matching_text(stored) == "Open the user's file"


def test_a_long_description_is_wrapped_under_its_column(french):
    text = "  -a, --all    " + "\n               ".join(["open the file and delete the selected folder,"] * 3)
    first, *rest = french(text).splitlines()
    assert first.lower().startswith("  -a, --all    ouvrir") and rest
    assert all(re.fullmatch(r" {15}\S.{0,63}", line) for line in rest)


def test_the_name_of_an_options_value_is_kept_in_its_description(french):
    assert french("  -o, --open=FILE    open the folder FILE").count("FILE") == 2


def test_a_title_is_translated_and_an_address_is_not(french):
    text = '<a href="open/the/file" title="Open the file">Print the table</a>'
    translation = french(text)
    assert oracles.html_parts(translation) == oracles.html_parts(text) and 'title="Ouvrir le fichier"' in translation
