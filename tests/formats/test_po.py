import shutil
import subprocess
from collections import Counter

import pytest
from translate.storage.pypo import pofile

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.bilingual.documents import open_document
from tmgraft.formats.segment import Segment

HEADER = r"""msgid ""
msgstr ""
"Language: fr\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=2; plural=(n > 1);\n"
"""
TEMPLATE_HEADER = HEADER.replace("UTF-8", "CHARSET").replace("=2", "=INTEGER").replace(" fr", " ")
ENTRIES = r"""
#: a.c:1
#, c-format
msgid "One file"
msgid_plural "%d files"
msgstr[0] ""
msgstr[1] ""

# kept
#| msgid "Old"
msgctxt "menu"
msgid ""
"Say \"hi\"\n"
"now\n"
msgstr ""

msgid "Done"
msgstr   "Fini"

#, fuzzy
#, no-wrap
msgid "Unsure"
msgstr "Incertain"

#~ msgid "Gone"
#~ msgstr ""
"""


def filled(data, target="fr"):
    document = open_document(bytes_source("a.po", data), "en", target, Counter())
    return document.filled([Segment("Ω" + segment.text) for segment in document.segments])


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_empty_entries_are_filled_and_marked_and_nothing_else_changes(end):
    done = (
        ENTRIES.replace("#, c-format", "#, fuzzy, c-format")
        .replace('[0] ""', '[0] "ΩOne file"')
        .replace('[1] ""', '[1] "Ω%d files"')
        .replace("#|", "#, fuzzy\n#|")
        .replace('\nmsgstr ""\n', '\nmsgstr ""\n"ΩSay \\"hi\\"\\n"\n"now\\n"\n')
    )
    assert filled((HEADER + ENTRIES).replace("\n", end).encode()) == (HEADER + done).replace("\n", end).encode()


@pytest.mark.parametrize(
    ("language", "forms"), [("de", "1n"), ("ja", "n"), ("ru", "nnn"), ("ar", "n1nnnn"), ("xx", "1n")]
)
def test_a_template_gets_its_languages_plural_forms(language, forms):
    plural = pofile.parsestring(filled((TEMPLATE_HEADER + ENTRIES).encode(), language)).units[1]
    assert [str(text) for text in plural.target.strings] == [
        {"1": "ΩOne file", "n": "Ω%d files"}[form] for form in forms
    ]


def test_a_catalogue_becomes_utf8_if_its_code_page_lacks_a_letter():
    old = (HEADER.replace("UTF-8", "ISO-8859-1") + ENTRIES.replace("Fini", "Terminé")).encode("latin-1")
    assert pofile.parsestring(filled(old)).findunit("Done").target == "Terminé"


@pytest.mark.skipif(not shutil.which("msgfmt"), reason="gettext is not installed")
@pytest.mark.parametrize("header", [HEADER, TEMPLATE_HEADER, ""])
@pytest.mark.parametrize("language", ["fr", "ja", "ru", "ar", "tr"])
def test_msgfmt_accepts_the_output_without_its_fuzzy_flags(tmp_path, header, language):
    output = filled((header + ENTRIES).encode(), language).replace(b"#, fuzzy,", b"#,").replace(b"#, fuzzy\n", b"")
    check = subprocess.run(["msgfmt", "-c", "-o", tmp_path / "a.mo", "-"], input=output, capture_output=True)
    assert check.returncode == 0, check.stderr


def test_as_a_memory_only_confirmed_entries_count_in_either_direction(read_pairs, counts):
    text = HEADER + ENTRIES.replace('[0] ""', '[0] "Un fichier"').replace('[1] ""', '[1] "%d fichiers"')
    pairs = [("One file", "Un fichier"), ("%d files", "%d fichiers"), ("Done", "Fini")]
    assert read_pairs(text, "a.po") == pairs
    assert counts["units skipped as unconfirmed"] == 1
    assert read_pairs(text, "a.po", source="fr", target="en") == [pair[::-1] for pair in pairs]
    with pytest.raises(InputError, match="Language codes found: fr"):
        read_pairs(text, "a.po", target="de")


@pytest.mark.parametrize("entry", ['msgid "a\nmsgstr ""', 'msgid "a"', 'msgstr[0] "a" b'])
def test_an_error_names_its_line(entry):
    with pytest.raises(InputError, match="a.po, line 7"):
        filled(f"{HEADER}\n{entry}\n".encode())
