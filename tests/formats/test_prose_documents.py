"""Markdown, HTML and Word files come back with only their prose changed."""

import io
import time
import zipfile
from collections import Counter

import pytest
from formats.structures import (
    CHANGED,
    HTML,
    MARKDOWN,
    WORD,
    as_html,
    document_of,
    folded,
    rewritten,
    run,
    word_file,
    word_paragraphs,
)
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.jobs import Job
from tmgraft.formats.segment import Segment

PIECES = [*"*_`[]()<>!\\|#\n ", "**", "the ", "see", "  \n", "\n\n", "- ", "> ", "&amp;", "<b>", "</b>", "](e)", "1. "]


def prose_of(name, data):
    return [segment.text for segment in document_of(name, data).segments]


@pytest.mark.parametrize(("name", "text"), [("a.md", MARKDOWN), ("a.html", HTML)])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_copy_leaves_every_byte(name, text, line_end):
    data = text.replace("\n", line_end).encode()
    assert rewritten(name, data, lambda segment: segment) == data


def test_the_prose_of_markdown_is_found_and_nothing_else():
    assert prose_of("a.md", MARKDOWN) == [
        "Open the file",
        "Select the folder and click Save, then run print all files. See the help, Settings and https://example.org/print.",
        "The file is empty.\nClose the window.",
        "Delete the \ufffc image",
        "Print the page * and Enter & close window",
        "Name",
        "Open the file",
        "Print | save",
        "Close the window",
        "Print the selected page.",
    ]


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_line_ends_do_not_change_what_is_prose(line_end):
    assert prose_of("a.md", MARKDOWN.replace("\n", line_end)) == prose_of("a.md", MARKDOWN)


def test_one_kind_of_document_is_not_written_under_the_name_of_another():
    with pytest.raises(InputError, match="HTML is written only from HTML"):
        list(Job(bytes_source("a.md", b"# Open"), "en", "de", Counter(), output="a.html"))


def test_markdown_keeps_its_front_matter_code_labels_and_targets():
    text = rewritten("a.md", MARKDOWN).decode()
    assert folded(as_html(text)) == folded(as_html(MARKDOWN))
    kept = ["title: Open the file", "{#open}", "`print all files`", "][help]", "][Settings]", "\nopen the file\n"]
    assert all(one in text for one in [*kept, '![open file](file.png "Open")', "<code>close window</code>", "[ ] "])
    assert f"> [!NOTE]\n> Th{CHANGED} " in text


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_markdown_renders_the_same_once_it_is_written_anew(text):
    assert folded(as_html(rewritten("a.md", text).decode())) == folded(as_html(text))


@pytest.mark.parametrize("translation", ["1. Schritt", "# Anzahl", "- Ende", "a *b* <i>c</i> [d](e)", "> 5", "```"])
def test_a_translation_that_looks_like_markup_stays_text(translation):
    text = rewritten(
        "a.md", "Step\n\nEnd\n", lambda one: Segment(translation if one.text == "Step" else "Ende")
    ).decode()
    assert as_html(text) == f"<p>{translation.replace('<', '&lt;').replace('>', '&gt;')}</p>\n<p>Ende</p>\n"


def test_a_translation_that_loses_a_tag_is_left_out_with_a_message(caplog):
    assert rewritten("a.md", "Open *it*\n", lambda _: Segment("Öffnen")) == b"Open *it*\n"
    assert "a.md, line 1: the translation would change the markup" in caplog.text


def test_the_prose_of_a_page_is_found_and_nothing_else():
    assert prose_of("page", HTML) == [
        "Open the file",
        "Open the file",
        "Select the folder and run print all files & save.\nClose the window",
        "Delete the Open File image \ufffc",
        "Print the page",
        "Open {{ user.name | title }} \nnow\n",
        "Save the file",
    ]


def test_a_page_keeps_its_attributes_and_code():
    text = rewritten("a.html", HTML).decode()
    assert folded(text) == folded(HTML)
    assert all(one in text for one in ['title="Open > file"', "print <i>all</i> files", ">Open File<", "user.name"])


@pytest.mark.parametrize(
    ("head", "written"),
    [
        (b"", b"&#214;&lt;"),
        (b"<meta charset=utf-8>", "Ö&lt;".encode()),
        (b"<meta charset=latin1><!--\xe9-->", b"\xd6&lt;"),
    ],
)
def test_a_page_is_written_in_its_own_encoding(head, written):
    assert rewritten("a.html", head + b"<p>Open</p>", lambda _: Segment("Ö<")) == head + b"<p>" + written + b"</p>"


def test_the_prose_of_a_word_file_is_found_across_its_runs():
    assert prose_of("a.docx", WORD) == [
        "Open the file",
        "Select the folder and open the help.",
        "Print page seven\nClose the window",
        "Run print all",
        "Delete the image",
    ]


def test_a_word_file_keeps_its_styles_fields_and_links():
    data = rewritten("a.docx", WORD)
    assert word_paragraphs(data) == word_paragraphs(WORD)
    body, header = (
        zipfile.ZipFile(io.BytesIO(data)).read(f"word/{name}.xml").decode() for name in ("document", "header")
    )
    assert all(one in body for one in [">seven<", f">fold{CHANGED}r<", "bookmarkStart", "bookmarkEnd"])
    assert CHANGED in header


LAUGHS = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.docx", lambda: word_file(" " * 30_000_000), "expands to over 500 times"),
        (
            "a.docx",
            lambda: word_file(f"<w:p>{run('&a9;')}</w:p>", f'<!DOCTYPE a [<!ENTITY a0 "ha">{LAUGHS}]>'),
            "document.xml",
        ),
        ("a.docx", lambda: word_file("<w:p/>", '<!DOCTYPE a [<!ENTITY a "ha">]>'), "has a DTD"),
        ("a.docx", lambda: word_file("<w:p>" * 300 + "</w:p>" * 300), "Excessive depth"),
        ("a.docx", lambda: word_file("<w:p/>" * 200_001), "over 200,000 paragraphs"),
        ("a.docx", lambda: WORD[:-30], "Cannot unpack"),
        ("a.docx", lambda: b"Open the file", "is no Word file"),
        ("a.md", lambda: b"> " * 200 + b"Open", "nested over 100 deep"),
        ("a.html", lambda: b"<p>Open" * 1_500_000, "over 10,000,000 characters"),
        ("a.toml", lambda: b"title = 'Open'", "a.toml is a file of keys"),
        ("a.srt", lambda: b"1\n00:00:01,000 --> 00:00:02,000\nOpen", "is a file of subtitles"),
        ("a.pdf", lambda: b"%PDF-1.4", "a.pdf is PDF"),
        ("a.csv", lambda: b"id,en\n1,Open the file", "is a table"),
        ("standard input", lambda: b'[{"text": "Open the file"}]', "standard input is JSON"),
    ],
)
def test_a_bomb_or_a_file_that_cannot_be_read_is_refused_quickly_by_name(name, make, cause):
    data, start = make(), time.process_time()
    with pytest.raises(InputError, match=cause):
        document_of(name, data)
    assert time.process_time() - start < 2
