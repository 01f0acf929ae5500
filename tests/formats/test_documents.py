import pytest

from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.formats.documents.lines import may_be_document
from tmgraft.formats.segment import Segment


def written(document, translations):
    return document.filled(translations).join(document.frame)


def test_each_input_line_gives_one_output_line(job):
    translations = [Segment("un\rdeux\u2028trois"), Segment(""), None]
    assert job("one\n\nfailed").filled(translations) == b"un deux trois\n\nfailed\n"


def test_tmx_gives_tmx_or_lines_as_the_outputs_name_asks(job, tmx, read):
    text = tmx('<tuv xml:lang="EN-us"><seg>a<ph>{1}</ph></seg></tuv>')
    translations = [job(text).segments[0]._replace(text="b")]
    assert read(written(job(text), translations))[0].target.native() == "b{1}"
    assert written(job(text, "out.txt"), translations) == b"b{1}\n"


def test_lines_can_be_written_as_tmx_but_not_as_xliff(job, read_pairs):
    assert read_pairs(written(job("a\n", "out.TMX"), [Segment("b")])) == [("a", "b")]
    with pytest.raises(InputError, match="XLIFF is written only from XLIFF"):
        job("a\n", "out.xlf")


@pytest.mark.parametrize(
    ("text", "key", "comment", "line"),
    [
        ('\n#. A verb\nmsgctxt "menu"\nmsgid "Open"\nmsgstr ""\n', "menu", "A verb", 3),
        (
            '<xliff version="1.2"><file><body>\n<trans-unit id="7"><source>Open</source><note>A verb</note>'
            "</trans-unit></body></file></xliff>",
            "7",
            "A verb",
            2,
        ),
        (
            '<tmx><body>\n<tu tuid="7"><note>A verb</note><tuv xml:lang="en"><seg>Open</seg></tuv></tu></body></tmx>',
            "7",
            "A verb",
            2,
        ),
        ("Open\n", "", "", 1),
    ],
)
def test_an_entry_has_its_key_comment_file_and_line(job, text, key, comment, line):
    (entry,) = job(text).entries
    assert (entry.source.text, entry.key, entry.comment, entry.file, entry.line) == ("Open", key, comment, "job", line)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_lines_are_told_from_documents_by_their_first_bytes(encoding):
    starts = ["<?xml", "\n<xliff", "# a comment", 'msgid "', "<b>Open</b>", "Open"]
    assert [may_be_document(start.encode(encoding)) for start in starts] == [True] * 4 + [False] * 2


def test_writing_over_a_file_keeps_its_permissions_and_leaves_nothing_behind(tmp_path):
    path = tmp_path / "private.xlf"
    path.touch(0o600)
    write_atomically(path, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (b"new", 0o600, [path])
