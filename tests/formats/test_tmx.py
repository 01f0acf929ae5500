import csv
from collections import Counter

import pytest

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits, sources
from tmgraft.core.languages import LanguagePair
from tmgraft.formats.bilingual.tmx import read_tmx
from tmgraft.formats.memories import NoPairsError, read_memories
from tmgraft.formats.segment import Segment, Tag


def shape(segment):
    return [(tag.offset, tag.kind) for tag in segment.tags]


@pytest.mark.parametrize("control", ["&#x1F;", "&#0;", "\x0b", "&#xFFFF;", "&#xD800;", "&#99999999;"])
def test_a_control_character_is_replaced_and_spoils_nothing_after_it(read_pairs, tmx, counts, control):
    assert read_pairs(tmx((f"a{control}b", "c"), ("x &amp; y", "z"))) == [("a b", "c"), ("x & y", "z")]
    assert counts == {"control characters replaced by a space": 1}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Prêt&nbsp;?", "Prêt\u00a0?"),
        ("R&D", "R&D"),
        ("&product; 2", "&product; 2"),
        ("a < b", "a < b"),
        ("&#xD83D;&#xDE00;", "😀"),
        ("&#55357;&#56832;", "😀"),
    ],
)
def test_entities_and_bare_signs_are_repaired_and_counted(read_pairs, tmx, counts, written, meant):
    assert read_pairs(tmx(("a", written))) == [("a", meant)]
    assert counts.total() == 1


@pytest.mark.parametrize("codes", [("DE-de", "en-GB"), ("de_DE", "EN"), ("deu", "eng-US"), ("German", "English (UK)")])
def test_language_codes_match_in_any_spelling_and_order(read_pairs, tmx, codes):
    assert read_pairs(tmx(("Tür", "Door"), codes=codes), target="de") == [("Door", "Tür")]


@pytest.mark.parametrize(
    ("codes", "source", "target", "picked"),
    [
        (["fr-CA", "fr", "en", "fr-FR"], "en", "fr", (2, 1)),
        (["fr-CA", "fr", "en", "fr-FR"], "en", "fr-FR", (2, 3)),
        (["en-GB", "en-US"], "en-US", "en-GB", (1, 0)),
        (["en", "zh-TW", "zh-CN"], "en", "zh", (0, 2)),
        (["en", "zh-TW"], "en", "zh-Hans", None),
        (["en", "no-NO"], "en", "nb", (0, 1)),
    ],
)
def test_the_closest_of_many_languages_is_picked(codes, source, target, picked):
    assert LanguagePair(source, target).pick(codes) == picked


def test_xliff_tags_in_a_segment_are_tags(read, tmx):
    (unit,) = read(tmx(('Press <g id="1">Start</g> now', "x")))
    assert (unit.source.text, shape(unit.source)) == ("Press Start now", [(6, "open"), (11, "close")])


def test_a_variant_without_a_seg_is_read_and_counted(read_pairs, tmx, counts):
    unit = '<tuv lang="en"><note>no</note>Door</tuv><tuv lang="fr">Porte</tuv>'
    assert read_pairs(tmx(unit)) == [("Door", "Porte")]
    assert counts.total() == 2


def test_an_error_names_file_line_and_unit(read, tmx):
    with pytest.raises(InputError, match=r"memory\.tmx, line 4, unit 2: the XML is not well formed"):
        read(tmx(("a", "b"), '<tuv xml:lang="en"><seg>c</tuv>', ("d", "e")))


def test_a_file_cut_short_is_refused(read, tmx):
    with pytest.raises(InputError, match="line 4, unit 2"):
        read(tmx(("a", "b"), ("c", "d"))[:-30])


def test_overlapping_pairs_halves_and_subflows(read, tmx):
    markup = '<bpt i="1">{</bpt>a<bpt i="2">[</bpt>b<ept i="1">}</ept>c<ept i="2">]</ept><ept i="9">)</ept>'
    (unit,) = read(tmx((markup, '<ph x="4">alt=<sub>text</sub></ph>d<!-- no -->e')))
    assert unit.source.native() == "{a[b}c])"
    assert [tag.pair for tag in unit.source.tags] == [1, 2, 1, 2, 0]
    assert unit.target == Segment("de", (Tag(0, "lone", "alt=text", 0, "4"),))


def test_the_date_is_the_latest_kind_that_the_unit_has(read, tmx):
    text = tmx(("a", "b")).replace("<tu>", '<tu creationdate="20010101T000000Z" changedate="2020-02-03T04:05:06Z">')
    assert read(text)[0].changed == "20200203T040506Z"


def test_no_pairs_lists_the_codes_that_were_found(read, tmx):
    with pytest.raises(NoPairsError, match="Language codes found: de-DE, en-US"):
        read(tmx(("a", "b"), codes=("en-US", "de-DE")))


def test_other_xml_is_refused_by_its_root(read):
    with pytest.raises(InputError, match="its root element is <map>"):
        read('<?xml version="1.0"?><map/>')


def test_no_dtd_or_entity_is_loaded(read_pairs, tmx, tmp_path):
    (tmp_path / "words.txt").write_text("loaded")
    (tmp_path / "broken.dtd").write_text("<!not a DTD")
    doctype = (
        f'<!DOCTYPE tmx SYSTEM "{tmp_path}/broken.dtd" '
        f'[<!ENTITY outer SYSTEM "{tmp_path}/words.txt"><!ENTITY inner "expanded">]>'
    )
    assert read_pairs(tmx(("&outer;", "&inner;")).replace("<tmx", doctype + "<tmx")) == [("&outer;", "&inner;")]


@pytest.mark.parametrize(
    ("markup", "cause"),
    [
        (lambda: "a" * (limits.SEGMENT_CHARACTERS + 1), "unit 1: a segment has over 1,000,000 characters"),
        (lambda: "a" * (limits.RUN_CHARACTERS + sources.CHUNK_BYTES), "over 8,000,000 characters"),
        (lambda: "<ph/>" * (limits.SEGMENT_TAGS + 1), "over 10,000 tags"),
        (lambda: "<hi>" * 150 + "a" + "</hi>" * 150, "nested over 100 deep"),
        (lambda: "<hi>" * 5000 + "a" + "</hi>" * 5000, "nested over 100 deep"),
        (lambda: "<!--" * 200_000, "not well formed"),
    ],
)
def test_input_past_a_limit_is_refused_by_line(read, tmx, markup, cause):
    with pytest.raises(InputError, match=f"line [35].*{cause}"):
        read(tmx((markup(), "b")))


def test_the_result_does_not_depend_on_where_chunks_end(tmx):
    text = " " + tmx(("<ph><![CDATA[<!-- & >]]></ph>a&nbsp;b<!-- > & -->", "R&D &#xD83D;&#xDE00;"))
    for size in range(1, 40):
        chunks = [text[start : start + size] for start in range(0, len(text), size)]
        ((unit, *_),) = read_tmx(chunks, "", LanguagePair("en", "fr"), Counter())
        assert (unit.source.native(), unit.target.text) == ("<!-- & >a\u00a0b", "R&D 😀")


def test_units_come_before_the_file_has_been_read(tmx):
    chunks = iter(tmx(*[("a", "b")] * 50).splitlines())
    next(read_tmx(chunks, "", LanguagePair("en", "fr"), Counter()))
    assert len(list(chunks)) > 45


def test_real_exports_give_the_manifests_count_and_first_text(shared):
    folder = shared / "formats/tmx"
    with (folder / "manifest.tsv").open(encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE))
    refused = {"omegat-invalid-tags.tmx": "no pair with text", "importer-bad-markup.tmx": r"line \d+, unit 1"}
    assert len(rows) > len(refused)
    for row in rows:
        reading = read_memories([folder / row["file"]], row["source_lang"], row["target_lang"], Counter())
        if row["file"] in refused:
            with pytest.raises(InputError, match=refused[row["file"]]):
                list(reading)
        else:
            texts = [" ".join(unit.source.text.split()) for unit in reading]
            assert (len(texts), texts[0]) == (int(row["pairs"]), row["first_source_text"]), row["file"]
