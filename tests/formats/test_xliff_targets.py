"""Which targets are filled, and what is written in and round them."""

import time

import pytest
from formats.xliff_samples import REVIEW, filled, shout, unit_1, version_1, version_2
from lxml import etree

from tmgraft.formats.memories import NoPairsError
from tmgraft.formats.segment import Segment, Tag

COPY = "<source>Go on</source><target{}>Go on</target>"
UNIT = '<trans-unit id="1"><source>a</source>{}</trans-unit>'
MARKS = '<mrk mtype="seg" mid="1">Go on</mrk>'
TRADOS_COPY = (
    f"<source>Go on</source><seg-source>{MARKS}</seg-source><target>{MARKS}</target>"
    '<sdl:seg-defs><sdl:seg id="1"{}/></sdl:seg-defs>'
)


def found_in(text, path):
    return etree.fromstring(text).xpath(path.replace("target/", "*[local-name()='target']/"))


def with_tags(*indices):
    """A translation of one letter after each of these of the source's tags."""
    return lambda old: Segment("x" * len(indices), tuple(old.tags[i]._replace(offset=n) for n, i in enumerate(indices)))


@pytest.mark.parametrize(
    "text",
    [
        unit_1(COPY.format(' state="new"')),
        unit_1('<source>Go on</source><target state="needs-translation">\n Go\n on </target>'),
        unit_1(COPY.format(""), ' xmlns:mq="MQXliff" mq:status="NotStarted"'),
        unit_1(TRADOS_COPY.format("")),
        version_2(f"<segment>{COPY.format('')}</segment>"),
        version_2(f'<segment state="initial">{COPY.format("")}</segment>'),
    ],
)
def test_a_new_units_copy_of_its_source_is_filled_and_is_no_memory(read, text):
    output = filled(text)
    assert found_in(output, "//target/.//text()") == ["GO ON"]
    assert "needs-review" in output
    with pytest.raises(NoPairsError):
        read(text, "a.xlf")


@pytest.mark.parametrize(
    "text",
    [
        unit_1(COPY.format("")),
        unit_1(COPY.format(' state="translated"')),
        unit_1(TRADOS_COPY.format(' conf="Translated"')),
        version_2(f'<segment state="reviewed">{COPY.format("")}</segment>'),
        version_2("<segment><source>Go on</source><target>Allez</target></segment>"),
    ],
)
def test_any_other_target_with_text_is_a_translation(read, text):
    assert filled(text) == text
    assert len(read(text, "a.xlf")) == 1


@pytest.mark.parametrize("target", ['<target state="final"/>', '<target state="signed-off"></target>'])
def test_an_empty_target_that_was_signed_off_stays_so(target):
    assert filled(unit_1(f"<source>a</source>{target}")) == unit_1(f"<source>a</source>{target}")


@pytest.mark.parametrize("holder", ["ignorable", "segment"])
def test_a_span_that_ends_outside_the_text_is_closed_in_the_targets_too(holder):
    end = f'<{holder}><source><ec startRef="1"/> </source></{holder}><ignorable><source> </source></ignorable>'
    output = filled(version_2(f'<segment><source><sc id="1"/>a</source></segment>{end}'))
    assert found_in(output, "//target/*/@*") == ["1", "1"]
    assert found_in(output, "//target/text()") == ["A", " "]
    assert found_in(output, "//@state") == ["translated"] * (1 + (holder == "segment"))


def test_a_failed_segment_keeps_its_half_of_a_span_and_is_filled_later():
    text = version_2(
        '<segment><source><sc id="1"/>a</source></segment><segment><source>b<ec startRef="1"/></source></segment>'
    )
    output = filled(text, lambda segment: shout(segment) if segment.text == "a" else None)
    assert found_in(output, "//target/*/@*") == ["1", "1"]
    assert found_in(filled(output), "//target/text()") == ["A", "B"]


@pytest.mark.parametrize("target", ["", "<target/>"])
def test_a_target_treats_space_as_its_source_does(target):
    output = filled(version_2(f'<segment><source xml:space="preserve">a</source>{target}</segment>'))
    assert found_in(output, "//target/@xml:space") == ["preserve"]


@pytest.mark.parametrize(
    ("label", "engine", "written"),
    [
        ("en", "de", "de"),
        ("", "de_DE", "de-DE"),
        ("de_AT", "de", "de-AT"),
        ("de-at", "de", "de-at"),
        ("it", "de", "de"),
        ("en", "en-GB", "en-GB"),
        ("sr", "sr@latin", "sr-Latn"),
    ],
)
def test_the_target_language_is_set_and_valid(label, engine, written):
    target = f'<target xml:lang="{label}"/>'
    one = filled(version_1((label, UNIT.format(target))), target=engine)
    two = filled(version_2(f"<segment><source>a</source>{target}</segment>", f' trgLang="{label}"'), target=engine)
    assert found_in(one, "//@target-language | //@xml:lang") == [written, written]
    assert found_in(two, "//@trgLang | //@xml:lang") == [written, written]


def test_a_missing_label_is_added_and_the_sources_is_respelled():
    text = unit_1("<source>a</source>").replace(' target-language="fr"', "").replace('"en"', '"en_US"')
    assert found_in(filled(text), "//@source-language | //@target-language") == ["en-US", "fr"]


def test_a_label_stays_on_other_files_and_on_another_languages_translations():
    assert found_in(filled(version_1(("de_DE", UNIT.format("")), ("", UNIT.format("")))), "//@target-language") == [
        "de_DE",
        "fr",
    ]
    output = filled(version_1(("it", UNIT.format("<target>b</target>") + UNIT.format(""))))
    assert found_in(output, "//@target-language") == ["it"]


def test_a_targets_own_label_serves_where_the_file_has_none(read_pairs):
    units = UNIT.format('<target xml:lang="de">b</target>') + UNIT.format('<target xml:lang="fr">c</target>')
    assert read_pairs(version_1(("", units)), "a.xlf") == [("a", "c")]


@pytest.mark.parametrize(
    ("indices", "written"),
    [
        ((0, 1, 0, 1, 2, 2), '<g id="1">x</g>x<g id="1">x</g>x<x id="2"/>x<x id="2"/>x'),
        ((2,), '<x id="2"/>x'),
        ((1, 0), 'x<g id="1">x</g>'),
    ],
)
def test_a_tag_may_be_repeated_or_left_out(indices, written):
    output = filled(unit_1('<source><g id="1">a</g><x id="2"/></source>'), with_tags(*indices))
    assert f"<target {REVIEW}>{written}</target>" in output


@pytest.mark.parametrize("order", ["", ' canReorder="firstNo"'])
def test_in_version_2_a_repeated_code_has_its_own_id(order):
    source = f'<sc id="1"{order}/>a<ec startRef="1"/><ph id="1-2" dataRef="d"/>'
    output = filled(version_2(f"<segment><source>{source}</source></segment>"), with_tags(0, 1, 0, 1, 2, 2))
    assert found_in(output, "//target/*/@id") == ["1", "1-2_", "1-2", "1-2-2"]
    assert found_in(output, "//target/*/@startRef") == ["1", "1-2_"]
    assert found_in(output, "//@copyOf") == ["1"]


@pytest.mark.parametrize("indices", [(), (0, 0)])
def test_half_of_a_span_is_written_exactly_once(indices):
    text = version_2('<segment><source><sc id="1" isolated="yes"/>a</source></segment>')
    assert found_in(filled(text, with_tags(*indices)), "//target/*/@id") == ["1"]


def test_a_tag_that_is_not_the_sources_is_written_as_its_code():
    assert ">b&lt;br&gt;<" in filled(unit_1("<source>a</source>"), lambda _: Segment("b", (Tag(1, "lone", "<br>"),)))


def test_time_grows_in_step_with_a_segments_tags():
    def seconds(tags):
        text, start = unit_1("<source>" + '<g id="1">a</g>' * (tags // 2) + "</source>"), time.process_time()
        filled(text)
        return time.process_time() - start

    assert min(seconds(10_000) for _ in range(3)) < 25 * min(seconds(1_000) for _ in range(3))
