"""Only approved text is memory, and what a file marks as not to be translated is left alone."""

import re
from collections import Counter

import pytest

from tmgraft.formats.memories import NoPairsError, read_glossary, read_memories

pytestmark = pytest.mark.xdist_group("gnome")
XLIFF = '<xliff version="1.2" xmlns:mq="MQXliff"><file source-language="en"><body>{}</body></file></xliff>'


def pairs(path, target="de", counts=None):
    units = read_memories([path], "en", target, Counter() if counts is None else counts)
    return [(unit.source.text, unit.target.text) for unit in units]


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_tracked_changes_count_as_accepted(fill, german, cases):
    assert pairs(cases / "tracked-change.sdlxliff") == [("Close the window.", "Das Fenster schließen.")]
    found = fill(german, cases / "tracked-change.sdlxliff")
    assert [one.source for one in found.results] == ["Close the window.", "Delete the folder."]
    assert found.texts[0] == "Das Fenster schließen."


def test_the_tracked_changes_of_memoq_count_as_accepted(tmp_path):
    marks = '<mrk mtype="x-mq-tc" mq:tctype="del">Zu</mrk><mrk mtype="x-mq-tc" mq:tctype="ins">Auf</mrk>'
    unit = f'<trans-unit id="1"><source>Open</source><target>{marks}</target></trans-unit>'
    assert pairs(written(tmp_path, "a.mqxliff", XLIFF.format(unit))) == [("Open", "Auf")]


def test_drafts_and_rejected_targets_of_trados_are_no_memory(fill, german, cases):
    with pytest.raises(NoPairsError):
        pairs(cases / "rejected-unit.sdlxliff")
    assert "löschen" not in fill(german, cases / "rejected-unit.sdlxliff").texts[0]


def test_units_that_need_work_are_skipped_and_counted(cases):
    counts = Counter()
    assert pairs(cases / "outdated-unit.xlf", counts=counts) == [("Print the page", "Die Seite drucken")]
    assert counts["units skipped as unconfirmed"] == 3


def test_a_line_that_starts_with_an_equals_sign_holds_flags(fill, german, cases):
    with pytest.raises(NoPairsError):
        pairs(cases / "equals-flag.po")
    found = fill(german, cases / "fluent-attributes.po")
    assert "length" in found.kinds[0]
    assert "#, fuzzy\n#= max-length:5\n" in found.data.decode()


def test_a_column_of_ids_is_not_indonesian(cases, tmp_path):
    assert pairs(cases / "id-column.csv", "id") == [("Open the file", "Buka berkas")]
    assert pairs(written(tmp_path, "a.csv", "No,English,Norwegian\n1,Open,Åpne\n"), "no") == [("Open", "Åpne")]
    assert pairs(written(tmp_path, "b.csv", "ID,en,id\nmenu,Open,Buka\n"), "id") == [("Open", "Buka")]
    assert pairs(written(tmp_path, "c.csv", "EN,ID,DE\nOpen,Buka,Öffnen\n"), "id") == [("Open", "Buka")]


@pytest.mark.parametrize("simplified", ["打开文件", "关闭窗口", "网页", "设置"])
def test_the_script_of_a_units_text_decides_which_chinese_it_is(tmp_path, simplified):
    unit = '<tu><tuv xml:lang="en"><seg>Open</seg></tuv><tuv xml:lang="zh"><seg>{}</seg></tuv></tu>'
    path = written(tmp_path, "a.tmx", f"<tmx><body>{unit.format(simplified)}{unit.format('開啟檔案')}</body></tmx>")
    assert (pairs(path, "zh-TW"), pairs(path, "zh-CN")) == ([("Open", "開啟檔案")], [("Open", simplified)])


def test_a_read_only_entry_is_left_alone(fill, german, cases):
    assert [one.source for one in fill(german, cases / "read-only.po").results] == ["Print the page"]
    unit = '<trans-unit id="1" weblate-flags="read-only"><source>Open</source></trans-unit>'
    assert not fill(german, "a.xlf", XLIFF.format(unit)).results


def test_terms_that_need_no_translation_stay(fill, german, cases):
    glossary = read_glossary(cases / "keep-term.terms.tbx", "en", "de")
    texts = fill(german, cases / "keep-term.txt", glossary=glossary).texts
    assert all(map(str.__contains__, texts, ["Paper Trail", "Night Shift", "Luke"], strict=False)), texts


def test_a_file_with_the_source_language_on_both_sides_is_filled(fill, german, cases):
    found = fill(german, cases / "two-file-labels.xliff")
    assert (len(found.results), found.data.count(b'target-language="de"')) == (2, 2)


def target_of(data, unit):
    return re.search(rf'<unit id="{unit}".*?<target>(.*?)</target>', data.decode())[1]


def test_text_that_is_switched_on_inside_a_unit_that_is_off_is_translated(fill, german, cases):
    target = target_of(fill(german, cases / "marks.2.0.xlf").data, 3)
    assert re.fullmatch('run_all: <mrk id="m1" translate="yes">.*Fenster.*</mrk>', target)


def test_codes_that_may_not_be_reordered_keep_their_words(fill, german, cases):
    target = target_of(fill(german, cases / "marks.2.0.xlf").data, 11)
    assert re.search('id="1".*Datei.*id="2".*gefunden.*id="3".*Ordner', target), target


def test_a_copy_of_a_code_that_may_not_be_copied_gets_a_warning(fill, small_engine, cases):
    found = fill(small_engine("pl", "pl", cases / "plural-forms.memory.po"), cases / "marks.2.0.xlf")
    (seventh,) = (one for one in found.results if "few {" in one.source)
    assert any("forbids to copy" in one.message for one in seventh.warnings)


def test_a_branch_that_the_language_does_not_need_goes_with_its_tags(fill, japanese, cases):
    target = target_of(fill(japanese, cases / "marks.2.0.xlf").data, 13)
    assert re.fullmatch(r'\{n, plural, other \{<pc id="2">.*ファイル.*</pc>\}\}', target), target
