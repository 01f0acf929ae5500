import shutil
import subprocess
from collections import Counter

import pytest
from formats.jobs import open_document
from translate.storage.pypo import pofile

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.entries import Confirmed
from tmgraft.formats.jobs import Job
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


def header_of(data):
    return pofile.parsestring(data).parseheader()


def assert_compiles(data, tmp_path):
    cleared = data.replace(b"#, fuzzy,", b"#,").replace(b"#, fuzzy\n", b"")
    check = subprocess.run(["msgfmt", "-c", "-o", tmp_path / "a.mo", "-"], input=cleared, capture_output=True)
    assert check.returncode == 0, check.stderr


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
    assert_compiles(filled((header + ENTRIES).encode(), language), tmp_path)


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


@pytest.mark.parametrize(
    ("charset", "written", "meant"),
    [
        ("UTF-8", r"Th\303\251", "Thé"),
        ("UTF-8", r"Th\xc3\xA9\x21\x9.", "Thé!\t."),
        ("UTF-8", 'Th\\303"\n"\\251 ç', "Thé ç"),
        ("UTF-8", r"\\303", r"\303"),
        ("CHARSET", r"Th\303\251", "Thé"),
        ("KOI8-R", r"\376\301\312", "Чай"),
        ("Shift_JIS", r"\225\134", "表"),
    ],
)
def test_numeric_escapes_are_bytes_in_the_files_charset(read_pairs, counts, charset, written, meant):
    assert read_pairs(f'{HEADER.replace("UTF-8", charset)}\nmsgid "a"\nmsgstr "{written}"\n', "a.po") == [("a", meant)]
    assert not counts


def test_escapes_that_the_charset_lacks_are_mended_if_western_and_else_refused(read_pairs, counts):
    assert read_pairs(HEADER + '\nmsgid "a"\nmsgstr "Th\\351"\n', "a.po") == [("a", "Thé")]
    assert counts.total() == 1
    with pytest.raises(InputError, match="a.po, line 7: the escaped bytes are not utf-8"):
        read_pairs(HEADER + '\nmsgid "a"\nmsgstr "\\360\\301\\320\\313\\301"\n', "a.po")


def test_escapes_keep_their_meaning_when_a_catalogue_becomes_utf8(job):
    entries = '\nmsgid "a"\nmsgstr "Th\\351"\n\nmsgid ""\n"Caf\\351"\nmsgstr ""\n'
    document = job(HEADER.replace("UTF-8", "ISO-8859-1") + entries)
    assert b'msgid ""\n"Caf\\351"\nmsgstr "\xe9"' in document.filled([Segment("é")])
    units = pofile.parsestring(document.filled([Segment("Ω")])).units[1:]
    assert [(unit.source, unit.target, unit.isfuzzy()) for unit in units] == [("a", "Thé", False), ("Café", "Ω", True)]


@pytest.mark.parametrize(
    ("field", "engine", "written"),
    [
        ('"Language: \\n"\n', "pt-BR", "pt_BR"),
        ("", "sr-Latn", "sr@latin"),
        ('"Language: en\\n"\n', "de", "de"),
        ('"Language: de-at\\n"\n', "de", "de_AT"),
        ('"Language: zh_Hans\\n"\n', "zh-CN", "zh_Hans"),
        ('"Language: it\\n"\n', "de", "it"),
    ],
)
def test_the_language_is_set_in_gettexts_spelling(field, engine, written):
    header = HEADER.replace('"Language: fr\\n"\n', '"Language-Team: none\\n"\n' + field)
    fields = header_of(filled((header + ENTRIES).encode(), engine))
    assert (fields["Language"], fields["Language-Team"]) == (written, "none")


def test_a_template_in_the_source_language_loses_that_languages_plural_rule():
    text = HEADER.replace(" fr", " en") + ENTRIES.partition("# kept")[0]
    assert header_of(filled(text.encode(), "pl"))["Plural-Forms"].startswith("nplurals=3")


def test_a_header_without_a_last_line_feed_gains_fields_on_lines_of_their_own():
    text = 'msgid ""\nmsgstr "Project-Id-Version: tea"\n' + ENTRIES
    assert header_of(filled(text.encode()))["Project-Id-Version"] == "tea"


def test_a_translation_starts_and_ends_with_a_line_feed_where_its_original_does(job):
    document = job(HEADER + '\nmsgid "\\na\\n"\nmsgstr ""\n\nmsgid "b"\nmsgstr ""\n')
    units = pofile.parsestring(document.filled([Segment("c"), Segment("\nd\n")])).units[1:]
    assert [unit.target for unit in units] == ["\nc\n", "d"]


@pytest.mark.skipif(not shutil.which("msgfmt"), reason="gettext is not installed")
def test_msgfmt_accepts_real_catalogues_once_emptied_and_filled(shared, tmp_path):
    paths = sorted((shared / "jobs").glob("*.po"))
    assert paths
    for path in paths:
        catalogue = pofile.parsestring(path.read_bytes())
        for unit in catalogue.units[1:]:
            unit.target = ""
        catalogue.updateheader(Language="")
        document = open_document(bytes_source("a.po", bytes(catalogue)), "en", "de", Counter())
        assert len(document.segments) == len(catalogue.units) - 1
        output = document.filled([Segment(f"Ω {segment.text.strip()}") for segment in document.segments])
        assert header_of(output)["Language"] == "de"
        assert_compiles(output, tmp_path)


@pytest.mark.parametrize(
    ("flags", "left"),
    [
        ("#, fuzzy\n", ""),
        ("#, fuzzy, c-format\n", "#, c-format\n"),
        ("#, c-format, fuzzy, no-wrap\n", "#, c-format, no-wrap\n"),
        ("#, c-format\n#= fuzzy\n", "#, c-format\n"),
    ],
)
def test_a_confirmed_translation_loses_only_its_fuzzy_flag(flags, left):
    text = f'# Mine\n# tmgraft: confidence 0.50\n{flags}#| msgid "Old"\nmsgid "New"\nmsgstr "Vieux"\n'
    (part,) = Job(bytes_source("a.po", text.encode()), "en", "fr", Counter(), redraft=True)
    assert part.filled([Confirmed("Neuf")]).decode().endswith(f'\n# Mine\n{left}msgid "New"\nmsgstr "Neuf"\n')
