from collections import Counter

import pytest

from tmgraft.core.errors import InputError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.bilingual.documents import as_named, open_document
from tmgraft.formats.bilingual.lines import may_be_document
from tmgraft.formats.segment import Segment


def opened(text):
    return open_document(bytes_source("standard input", text.encode()), "en", "fr", Counter())


def test_r16_each_input_line_gives_one_output_line():
    translations = [Segment("un\rdeux\u2028trois"), Segment(""), None]
    assert opened("one\n\nfailed").filled(translations) == b"un deux trois\n\nfailed\n"


def test_tmx_gives_tmx_or_lines_as_the_outputs_name_asks(tmx, read):
    document = opened(tmx('<tuv xml:lang="EN-us"><seg>a<ph>{1}</ph></seg></tuv>'))
    translations = [document.segments[0]._replace(text="b")]
    assert read(document.filled(translations))[0].target.native() == "b{1}"
    assert as_named(document, "out.txt", "en", "fr").filled(translations) == b"b{1}\n"


def test_lines_can_be_written_as_tmx_but_not_as_xliff(read_pairs):
    assert read_pairs(as_named(opened("a\n"), "out.TMX", "en", "fr").filled([Segment("b")])) == [("a", "b")]
    with pytest.raises(InputError, match="XLIFF is written only from XLIFF"):
        as_named(opened("a\n"), "out.xlf", "en", "fr")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_lines_are_told_from_documents_by_their_first_bytes(encoding):
    starts = ["<?xml", "\n<xliff", "# a comment", 'msgid "', "<b>Open</b>", "Open"]
    assert [may_be_document(start.encode(encoding)) for start in starts] == [True] * 4 + [False] * 2


def test_writing_over_a_file_keeps_its_permissions_and_leaves_nothing_behind(tmp_path):
    path = tmp_path / "private.xlf"
    path.touch(0o600)
    write_atomically(path, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (b"new", 0o600, [path])
