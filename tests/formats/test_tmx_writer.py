from collections import Counter

from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from translate.storage.tmx import tmxfile

from tmgraft.core.languages import LanguagePair
from tmgraft.formats.bilingual.tmx import read_tmx
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.segment import Segment, Tag, Unit

texts = st.text(st.sampled_from("a<>&\"'];#!-[/ \t\r\n\u00a0\u2028é😀א"), max_size=12)


@st.composite
def segments(draw):
    """Lone tags and pairs, which may overlap."""
    text = draw(texts)
    pairs = draw(st.permutations([0] * draw(st.integers(0, 2)) + [1, 1, 2, 2][: 2 * draw(st.integers(0, 2))]))
    offsets = sorted(draw(st.integers(0, len(text))) for _ in pairs)
    kinds = ["lone" if not pair else "close" if pair in pairs[:n] else "open" for n, pair in enumerate(pairs)]
    return Segment(text, tuple(Tag(o, k, draw(texts), p) for o, k, p in zip(offsets, kinds, pairs, strict=True)))


def essence(segment):
    """All but the numbers that pairs happen to have."""
    pairs = [tag.pair for tag in segment.tags]
    return segment.text, [(tag.offset, tag.kind, tag.code, pairs.index(tag.pair)) for tag in segment.tags]


def written(*units):
    return "".join(tmx_lines([(unit, {"x-note": "<&>"}) for unit in units], "en", "fr"))


@given(st.builds(Unit, segments(), segments(), st.sampled_from(["", "20200102T030405Z"])))
def test_what_is_written_is_read_back_without_repairs(unit):
    repairs = Counter()
    ((back, *_),) = read_tmx([written(unit)], "", LanguagePair("en", "fr"), repairs)
    assert (essence(back.source), essence(back.target)) == (essence(unit.source), essence(unit.target))
    assert back.changed == unit.changed
    assert not repairs


def test_a_repeated_i_is_read_as_two_pairs_and_renumbered(read, tmx):
    markup = 'm<bpt i="1"/>2<ept i="1"/> or m<bpt i="1"/>3<ept i="1"/>'
    root = etree.fromstring(written(*read(tmx((markup, "x")))).encode())
    assert root.xpath("//bpt/@i") == root.xpath("//ept/@i") == ["1", "2"]


def test_twin_tags_share_an_x_even_when_they_change_places():
    first, second = Tag(0, "lone", "<a/>"), Tag(0, "lone", "<b/>")
    root = etree.fromstring(written(Unit(Segment("a", (first, second)), Segment("b", (second, first)))).encode())
    assert root.xpath("//ph/@x") == ["1", "2", "2", "1"]


def test_another_tool_reads_it_even_if_the_text_had_forbidden_characters():
    (unit,) = tmxfile.parsestring(written(Unit(Segment("a\x00 & b"), Segment("c"))).encode()).units
    assert (unit.source, unit.target) == ("a & b", "c")


def test_a_repeated_pair_gets_a_new_number_and_half_a_pair_is_isolated():
    start, end = Tag(0, "open", "<b>", 1), Tag(0, "close", "</b>", 1)
    root = etree.fromstring(written(Unit(Segment("a"), Segment("b", (end, start, end, start, end, start)))).encode())
    assert root.xpath("//@i | //@pos") == ["end", "1", "1", "2", "2", "begin"]
