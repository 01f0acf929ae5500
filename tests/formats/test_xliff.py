import csv
from collections import Counter

import pytest
from formats.jobs import open_document
from formats.xliff_samples import REVIEW, filled, unit_1, version_1, version_2
from lxml import etree
from translate.storage import xliff, xliff2

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.memories import NoPairsError
from tmgraft.formats.segment import Segment


@pytest.mark.parametrize(
    "target", ['<target state="needs-translation"/>', "<target></target>", "<target> </target>", ""]
)
def test_an_empty_target_is_filled_and_marked_as_a_suggestion(target):
    rest = "<alt-trans><source>Yes</source><target/></alt-trans><!-- <target/> --><note  from='a'>&#233;</note>"
    done = f"<source>Yes</source><target {REVIEW}>YES</target>{rest}"
    assert filled(unit_1(f"<source>Yes</source>{target}{rest}")) == unit_1(done)


@pytest.mark.parametrize(
    "text",
    [
        unit_1("<source>Yes</source><target>Oui</target>"),
        unit_1("<source>Yes</source>", ' translate="no"'),
        unit_1("<source>Yes</source>", ' approved="yes"'),
        unit_1('<source><x id="1"/></source>'),
        version_1(("fr", '<group translate="no"><trans-unit id="1"><source>Yes</source></trans-unit></group>')),
        version_2('<segment state="final"><source>Yes</source></segment><ignorable><source>a</source></ignorable>'),
    ],
)
def test_all_else_is_left_byte_for_byte(text):
    assert filled(text) == text


def test_a_segment_that_failed_stays_empty():
    assert filled(unit_1("<source>Yes</source>"), lambda _: None) == unit_1("<source>Yes</source>")


def test_inline_elements_are_written_as_the_source_has_them():
    markup = "<g id='1'>{}</g><ph id='2'>&lt;br&gt;</ph> &amp; <mrk mtype='protected'>kept</mrk>"
    assert f">{markup.format('OPEN')}</target>" in filled(unit_1(f"<source>{markup.format('open')}</source>"))


def test_trados_segments_are_filled_one_by_one_and_become_drafts():
    def marks(*contents):
        return " ".join(f'<mrk mtype="seg" mid="{n}">{content}</mrk>' for n, content in enumerate(contents))

    def document(target, status):
        statuses = f'<sdl:seg-defs><sdl:seg id="0"{status}/><sdl:seg id="1" locked="true"/></sdl:seg-defs>'
        return unit_1(f"<source>a b</source><seg-source>{marks('a', 'b', '<x/>')}</seg-source>{target}{statuses}")

    done = document(f"<target {REVIEW}>{marks('A', '', '<x/>')}</target>", ' conf="Draft" origin="mt"')
    assert filled(document("", "")) == done


def test_version_2_gets_a_target_language_and_a_state():
    source = '<source><pc id="1">a</pc><sm id="2" translate="no"/>kept<em startRef="2"/></source>'
    target = source.replace("source", "target").replace(">a<", ">A<")
    done = f'<segment state="translated" subState="tmgraft:needs-review">{source}{target}</segment>'
    assert filled(version_2(f"<segment>{source}</segment>", "")) == version_2(done)


def test_codes_that_may_not_be_reordered_keep_their_order():
    text = version_2(
        '<segment><source><ph id="1" canReorder="firstNo"/>a<ph id="2" canReorder="no"/></source></segment>'
    )

    def swap(segment):
        return Segment("b", (segment.tags[1]._replace(offset=0), segment.tags[0]._replace(offset=1)))

    assert etree.fromstring(filled(text, swap)).xpath("//*[local-name()='target']/*/@id") == ["1", "2"]


def test_of_several_languages_only_the_engines_is_filled_but_a_lone_wrong_label_is_overruled(counts):
    unit = '<trans-unit id="1"><source>a</source></trans-unit>'
    assert filled(version_1(("de", unit), ("fr-CA", unit)), counts=counts).count("<target") == 1
    assert filled(version_1(("de", unit)), counts=counts).count("<target") == 1
    assert list(counts) == ["segments labelled en to de, left alone", "segments labelled en to de, taken for en to fr"]


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1", "us-ascii", "windows-1252"])
def test_the_file_keeps_its_encoding(encoding):
    data = (f'<?xml version="1.0" encoding="{encoding}"?>' + unit_1("<source>a</source>")).encode(encoding)
    assert etree.fromstring(filled(data, lambda _: Segment("l’été Ω"))).findtext(".//{*}target") == "l’été Ω"


def test_a_suggestion_enters_a_memory_only_once_it_is_reviewed(read_pairs):
    one, two = filled(unit_1("<source>a</source>")), filled(version_2("<segment><source>a</source></segment>"))
    for text, state, reviewed in ((one, "needs-review-translation", "translated"), (two, "translated", "reviewed")):
        with pytest.raises(NoPairsError):
            read_pairs(text, "a.xlf")
        assert read_pairs(text.replace(state, reviewed), "a.xlf") == [("a", "A")]


def test_an_error_names_line_and_unit():
    with pytest.raises(InputError, match="a.xlf, line 2, unit 1"):
        filled(unit_1("\n<source>a</target>"))


def test_real_files_are_filled_and_still_open_in_translate_toolkit(shared):
    folder = shared / "formats/xliff"
    with (folder / "manifest.tsv").open(encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    changed = 0
    for row in rows:
        original, target = (folder / row["file"]).read_bytes(), row["target_lang"] or "fr"
        output = filled(original, target=target)
        changed += output != original
        assert not open_document(bytes_source("a.xlf", output), "en", target, Counter()).segments, row["file"]
        store = xliff2.Xliff2File if row["version"] == "2.0" else xliff.xlifffile
        before, after = ([str(unit.source) for unit in store.parsestring(data).units] for data in (original, output))
        assert before == after, row["file"]
    assert changed > len(rows) / 2
