"""The limit on a segment's length is the same for every way in."""

import pytest
from formats.workbooks import ods, xlsx
from formats.xliff_samples import unit_1

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits

TERMBASE = (
    '<martif>\n<termEntry><langSet xml:lang="en"><tig><term>{}</term></tig></langSet>'
    '<langSet xml:lang="fr"><tig><term>b</term></tig></langSet></termEntry></martif>'
)


def over_lines(length, joint="\n"):
    return joint.join(["a" * (length // 2), "a" * (length - length // 2 - (joint == "\n"))])


def catalogue(length, translation="b"):
    text = over_lines(length, '"\n"')
    return f'msgid "{text}"\nmsgstr "{translation}"\n'


@pytest.mark.parametrize(
    ("name", "content", "place"),
    [
        ("a.po", catalogue, "line 2, entry 1"),
        ("a.csv", lambda length: f'en,fr\n"{over_lines(length)}",b\n', "line 3"),
        ("a.tsv", lambda length: f'en\tfr\n"{over_lines(length)}"\tb\n', "line 3"),
        ("a.xlsx", lambda length: xlsx(One=[[], ["a" * length, "b"]]), "sheet One, row 2"),
        ("a.ods", lambda length: ods(One=[[], ["a" * length, "b"]]), "sheet One, row 2"),
        ("a.tbx", lambda length: TERMBASE.format("a" * length), "line 2"),
    ],
)
def test_a_text_may_reach_the_limit_and_not_pass_it(read_pairs, terms, name, content, place):
    read = terms if name == "a.tbx" else read_pairs
    assert len(read(content(limits.SEGMENT_CHARACTERS), name)[0][0]) == limits.SEGMENT_CHARACTERS
    with pytest.raises(InputError, match=f"{name}, {place}: .*over 1,000,000 characters"):
        read(content(limits.SEGMENT_CHARACTERS + 1), name)


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_finished_line_is_held_to_the_limit(job, end):
    line = "a" * limits.SEGMENT_CHARACTERS
    assert len(job(f"b{end}{line}{end}c").segments) == 3
    with pytest.raises(InputError, match="job, line 2: over 1,000,000"):
        job(f"b{end}{line}a{end}c")


def test_closing_tags_count_towards_the_limit_on_tags(job):
    codes = "<x/>" * (limits.SEGMENT_TAGS - 2)
    assert len(job(unit_1(f"<source>{codes}<g>a</g></source>")).segments[0].tags) == limits.SEGMENT_TAGS
    with pytest.raises(InputError, match="over 10,000 tags"):
        job(unit_1(f"<source>{codes}<x/><g>a</g></source>"))
