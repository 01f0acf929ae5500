"""A plural has as many forms as its language: in the memory, in drafts and in checks."""

from collections import Counter

import pytest

from tmgraft.formats.bilingual.po_plurals import parse_plural_forms, usual_plural_forms
from tmgraft.formats.entries import Entry, plural_entries, plural_units
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Segment

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("plurals")]


@pytest.fixture(scope="module")
def polish(small_engine, cases):
    return small_engine("pl", "pl", cases / "plural-forms.memory.po")


@pytest.fixture(scope="module")
def arabic(small_engine, cases):
    return small_engine("ar", "ar", cases / "plural-arabic.memory.po")


def forms(engine, singular, plural, confirmed=()):
    entries = plural_entries(Entry(Segment("")), {"one": singular, "other": plural}, engine.target_language)
    translator = engine.translator("hybrid")
    translator.matcher.pin(confirmed)
    return {name: translator.translate_entry(entry) for name, entry in entries.items()}


def checked(engine, path):
    return engine.check(read_memories([path], "en", engine.target_language, Counter(), to_check=True))


def test_every_stored_polish_form_comes_back_in_its_place(fill, polish, cases):
    texts = fill(polish, cases / "plural-forms.po").texts
    assert texts[:3] == ["Zaimportowano %d zdjęcie", "Zaimportowano %d zdjęcia", "Zaimportowano %d zdjęć"]
    assert "few {# nieprzeczytane wiadomości} many {# nieprzeczytanych wiadomości}" in texts[-1]


@pytest.mark.parametrize(
    ("group", "ids"),
    [
        ("x-gettext-plurals", ["a[0]", "a[1]", "a[2]"]),
        ("", [f"/a:dict/n:dict/{one}:dict/:string" for one in ("one", "few", "many")]),
    ],
)
def test_the_forms_of_an_xliff_file_get_their_own_translations(fill, polish, group, ids):
    sources = ["Delete %d folder", "Delete %d folders", "Delete %d folders"]
    units = "".join(map('<trans-unit id="{}"><source>{}</source></trans-unit>'.format, ids, sources, strict=False))
    text = f'<xliff version="1.2"><file><body><group restype="{group}">{units}</group></body></file></xliff>'
    assert fill(polish, "a.xlf", text).texts == ["Usuń %d katalog", "Usuń %d katalogi", "Usuń %d katalogów"]


def test_the_six_arabic_forms_come_back_without_a_warning(fill, arabic, cases):
    found = fill(arabic, cases / "plural-six-forms.po")
    assert found.texts == ["لا ملفات", "ملف واحد", "ملفان", "%d ملفات", "%d ملفا", "%d ملف"]
    assert not any(found.kinds)


def test_a_new_sentence_has_the_dual_only_for_two(arabic):
    found = forms(arabic, "Delete %d file", "Delete %d files")
    assert [name for name, one in found.items() if "ملفان" in one.text or "ملفين" in one.text] == ["two"]
    for one in arabic.translate(["%d files", "Delete the files", "Delete %d files"], "hybrid"):
        assert "ملفان" not in one.text
        assert "ملفين" not in one.text


def test_a_new_sentence_takes_the_endings_of_its_category(polish):
    found = forms(polish, "Delete %d unread message", "Delete %d unread messages")
    assert found["few"].text == "Usuń %d nieprzeczytane wiadomości"
    assert found["many"].text == "Usuń %d nieprzeczytanych wiadomości"


def test_a_form_that_no_stored_message_shows_gets_a_warning(polish):
    assert "inflection" in {one.kind for one in forms(polish, "%d dog", "%d dogs")["many"].warnings}


def test_a_jobs_own_forms_fill_the_same_message_elsewhere(polish):
    own = {"one": "%d pies", "few": "%d psy", "many": "%d psów"}
    found = forms(polish, "%d dog", "%d dogs", plural_units({"one": "%d dog", "other": "%d dogs"}, own, "pl", "a"))
    assert {name: found[name].text for name in own} == own


def test_check_reads_every_form(polish, cases):
    found = checked(polish, cases / "plural-check.po")
    flagged = [one.unit.target.text for one in found if {"syntax", "plural"} & {own.kind for own in one.findings}]
    assert flagged == ["Otwórz %s plików", "", "{n, plural, one {Usuń # plik} other {Usuń # pliki}}"]


def test_a_form_for_a_single_number_may_leave_it_out(arabic, cases, tmp_path):
    path = cases / "plural-check-arabic.po"
    assert not [own for one in checked(arabic, path) for own in one.findings if own.kind in ("syntax", "negation")]
    (tmp_path / "lost.po").write_text(path.read_text().replace("%d ملفات", "ملفات"))
    assert [own.kind for own in checked(arabic, tmp_path / "lost.po")[3].findings if own.kind == "syntax"] == ["syntax"]


def test_an_exact_selector_ignores_the_offset(fill, french, cases):
    text = fill(french, cases / "icu-offset.txt").texts[0]
    assert "offset:1 =2 {" in text
    assert "=1" not in text


@pytest.mark.parametrize(
    ("language", "categories"),
    [("pl", "one few many"), ("cs", "one few other"), ("ru", "one few many"), ("ja", "other"), ("de", "one other")],
)
def test_a_header_names_its_forms_as_cldr_does(language, categories):
    assert [form.category for form in parse_plural_forms(usual_plural_forms(language), language)] == categories.split()


def test_a_singular_that_also_serves_21_translates_the_text_with_the_number():
    sources = {"one": "One file", "other": "%d files"}
    found = [plural_entries(Entry(Segment("")), sources, language)["one"].source.text for language in ("pl", "ru")]
    assert found == ["One file", "%d files"]
