"""With a real mode, a document's prose is translated and its structure stays."""

import shutil
import subprocess

import pytest
from formats.structures import HTML, MARKDOWN, WORD, as_html, document_of, html_structure, word_structure

from tmgraft.checks.syntax import keeps_nesting

pytestmark = pytest.mark.xdist_group("gnome")


def test_markdown_keeps_its_structure(fill, german):
    text = fill(german, "a.md", MARKDOWN).data.decode()
    assert html_structure(as_html(text)) == html_structure(as_html(MARKDOWN))
    assert text.startswith("---\ntitle: Open the file\n---\n# ")
    assert all(word in text for word in ["Ordner*", "[Einstellungen][Settings]", "Fenster</b>"]), text


def test_a_page_keeps_its_structure(fill, german):
    data = fill(german, "a.html", HTML).data
    assert html_structure(data) == html_structure(HTML.encode())
    assert all(word in data.decode() for word in ["Ordner</a>", ">Open File<", '"no">Print the page']), data


def test_signs_in_a_documents_prose_are_not_read_as_syntax(fill, german):
    text = fill(german, "a.html", "<p>Open &lt;b&gt; and the &amp;file</p>").data.decode()
    assert "&lt;b&gt;" in text
    assert "&amp;file" in text


def test_a_word_file_keeps_its_structure_and_opens(fill, german, tmp_path):
    (path := tmp_path / "a.docx").write_bytes(WORD)
    path.write_bytes(data := fill(german, path).data)
    assert word_structure(data) == word_structure(WORD)
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={tmp_path.as_uri()}/profile"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "txt:Text", path], cwd=tmp_path, check=True)
    assert "Ordner" in (tmp_path / "a.txt").read_text(encoding="utf-8", errors="replace")


def test_a_translation_in_which_a_tag_leaves_its_parent_is_not_used():
    (segment,) = document_of("a.md", "**Open** the *`file`*").segments
    strong, strong_end, em, code, code_end, em_end = segment.tags
    assert keeps_nesting(segment, segment._replace(tags=(em, code, code_end, em_end, strong, strong_end)))
    assert not keeps_nesting(segment, segment._replace(tags=(strong, strong_end, em, em_end, code, code_end)))
