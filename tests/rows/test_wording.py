"""Words stay on their line and before the final mark, and a label gets the stored word."""

import re
from unittest.mock import Mock

import pytest

from tmgraft.engine.copying import Copying
from tmgraft.engine.guarding import Guard
from tmgraft.formats.memories import read_glossary
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.conventions import ConventionCounter
from tmgraft.text.elision import with_elisions
from tmgraft.text.prepare import Preparer
from tmgraft.text.punctuation import punctuated
from tmgraft.text.spacing import count_spacing, draft_gaps
from tmgraft.text.types import Draft, Target

pytestmark = pytest.mark.xdist_group("gnome")


def messages(result):
    return " ".join(one.message for one in result.warnings)


def test_a_rival_translation_is_named(fill, german, cases):
    for one in fill(german, cases / "rival-match.txt").results:
        assert {"Abbrechen", "Abgesagt"} <= set(re.findall(r"\w+", f"{one.text} {messages(one)}"))


def test_no_word_leaves_a_line_that_stands_alone(fill, german, cases):
    three, two, wrapped = (text.lower().split("\n") for text in fill(german, cases / "line-list.po").texts)
    wanted = [
        ("datei", "ffne"),
        ("ordner", "lösch"),
        ("seite", "druck"),
        ("werkzeugleiste", "zeig"),
        ("seitenleiste", ""),
    ]
    assert all(noun in line and verb in line for line, (noun, verb) in zip(three + two, wanted, strict=True))
    assert len(wrapped) == 3
    assert "gespeichert werden" in " ".join(wrapped)


def test_names_stay_or_get_a_warning(fill, german, cases):
    found = fill(german, cases / "product-name.txt").results
    for one, name in zip(
        found, ["Google Drive", "Visual Studio Code", "Paper Trail", "", "Microsoft Word"], strict=True
    ):
        assert name in one.text
    assert "App Store" in found[3].text + messages(found[3])


def test_a_glossary_of_one_column_lists_names_to_keep(fill, german, cases):
    names = read_glossary(cases / "product-name.list.txt", "en", "de")
    kept, common = fill(german, "a.txt", "Open Home Assistant\nOpen the home assistant\n", names).texts
    assert "Home Assistant" in kept
    assert "Home Assistant" not in common


def test_spanish_opens_questions_and_exclamations_and_nothing_else(fill, small_engine, cases):
    pairs = [
        ("Delete the selected file", "Eliminar el archivo seleccionado"),
        ("The file is too large", "El archivo es demasiado grande"),
        ("Go to the next page?", "¿Ir a la siguiente página?"),
        ("Done!", "¡Hecho!"),
        ("The page.", "La página."),
    ]
    texts = fill(small_engine("es", "es", pairs=pairs), cases / "spanish-marks.txt").texts
    assert [re.findall("[¿?¡!]", text) for text in texts] == [["¿", "?"], ["¡", "!"], []]
    assert [text[0] for text in texts[:2]] == ["¿", "¡"]


def test_a_french_semicolon_has_a_space_on_both_sides(fill, french, cases):
    assert all(re.search(r"\w\s; \w|\w, \w", text) for text in fill(french, cases / "french-semicolon.txt").texts)


def test_a_final_ellipsis_stays_last(fill, german, cases):
    assert all(re.fullmatch(r"[\w\s]+(?:…|\.\.\.)", text) for text in fill(german, cases / "ellipsis.txt").texts)


def test_nothing_follows_the_final_mark(fill, japanese, cases):
    assert re.fullmatch("[^?？]*%d[^?？]*[?？]", fill(japanese, cases / "final-mark.txt").texts[0])


@pytest.mark.parametrize(
    ("language", "source", "draft", "right"),
    [
        ("ja", "Save 2 documents?", "2 を保存しますか?ドキュメント", "2 を保存しますかドキュメント?"),
        ("de", "Show more:", "Weitere: anzeigen", "Weitere anzeigen:"),
        ("de", "Really quit?", "Beenden? Dann ist Schluss.", "Beenden? Dann ist Schluss."),
        ("de", "Show more…", "Weitere anzeigen", "Weitere anzeigen…"),
        ("fr", "It is empty; add one.", "Il est vide;ajoutez-en un.", "Il est vide\xa0; ajoutez-en un."),
        ("fr-CA", "It is empty; add one.", "Il est vide;ajoutez-en un.", "Il est vide; ajoutez-en un."),
        ("es", "Go on.", "¿Continuar.", "Continuar."),
        ("es", "Error: go on?", "Error: continuar?", "Error: ¿continuar?"),
        ("es", "If so, go on?", "Si es así, ¿continuar?", "Si es así, ¿continuar?"),
    ],
)
def test_the_punctuation_of_any_draft_is_put_right(language, source, draft, right):
    prepared = Preparer("en").prepare(Segment(source))
    assert punctuated(prepared, Target(Segment(draft), draft, ()), language).text == right


@pytest.mark.parametrize(
    ("draft", "right"),
    [
        ("Impossible de ouvrir le onglet", "Impossible d’ouvrir l’onglet"),
        ("La option que il ne ouvre pas", "L’option qu’il n’ouvre pas"),
        ("En cas d'problème avec l'partition ou l’filtrage", "En cas de problème avec la partition ou le filtrage"),
        *(
            (text, text)
            for text in ("le ou les onglets", "de a à z", "Ouvrez-le avant", "l'URL de Inkscape", "l'heure")
        ),
    ],
)
def test_french_elides_before_a_vowel_and_only_there(draft, right):
    target = Target(Segment(draft), draft, ())
    assert (with_elisions(target, "fr-CA", "’").text, with_elisions(target, "es", "’")) == (right, target)


def test_invisible_breaks_inside_words_are_ignored(fill, german, cases):
    plain = re.sub("[\xad\u200b]|&shy;", "", (cases / "soft-hyphen.txt").read_text())
    assert fill(german, cases / "soft-hyphen.txt").texts == fill(german, "a.txt", plain).texts


def test_a_word_in_capitals_gives_capitals(fill, german, cases):
    assert fill(german, cases / "capitals-word.txt").texts[::2] == ["EINSTELLUNGEN", "HILFE"]


def test_case_or_a_final_sign_does_not_change_the_stored_word(fill, german, cases):
    send, colon, stop, undo, loud_undo, create, loud_create = fill(german, cases / "near-exact.txt").texts
    assert [colon, stop, loud_undo, loud_create] == [f"{send}:", f"{send}.", undo.upper(), create.upper()]


def test_a_term_is_found_in_the_plural_and_its_form_fits_or_gets_a_warning(fill, german, cases):
    terms = read_glossary(cases / "glossary-inflection.terms.tsv", "en", "de")
    found = fill(german, cases / "glossary-inflection.txt", glossary=terms)
    fitting = ["as Verzeichnis ", "Verzeichnisse", "Mitteilungen", "des Verzeichnisses"]
    for text, kinds, right in zip(found.texts, found.kinds, fitting, strict=True):
        assert re.search("Verzeichnis|Mitteilung", text)
        assert right in text or "terminology" in kinds, text


def test_another_form_of_address_than_the_jobs_gets_a_warning(fill, german, cases):
    found = fill(german, cases / "formality.po")
    assert all("address" in kinds for text, kinds in zip(found.texts, found.kinds, strict=True) if "Sie" in text)
    formal = re.sub(r"\bdeine?", "Ihre", (cases / "formality.po").read_text()).replace("Du ", "Sie ")
    assert not any("address" in kinds for kinds in fill(german, "a.po", formal).kinds)


def test_an_escaped_memory_gives_plain_text_for_plain_input(fill, small_engine, cases):
    engine = small_engine("escaped", "fr", cases / "escaped.memory.en", cases / "escaped.memory.fr")
    assert fill(engine, cases / "escaped.txt").texts == ["Fermer l'application", "Fermer l'image"]
    assert fill(engine, "a.txt", "Open the user&apos;s folder").texts == ["Ouvrir le dossier de l&apos;utilisateur"]


def test_an_operator_keeps_its_spaces_beside_a_kept_value():
    source = Preparer("en").prepare(Segment("Add %s + %d"))
    draft = Draft(list(source.words), [], [None] * len(source.words))
    counter = ConventionCounter()
    for _ in range(20):
        count_spacing(counter, source, Preparer("fr").prepare(Segment("Ajouter %s+%d")))
    assert draft_gaps(counter.conventions(), source, draft) == ["", " ", " ", " ", ""]


@pytest.mark.parametrize(
    "stored",
    [[("Palette Editor", "Éditeur de Palette")], [("Palette List", "Liste de la palette")]],
    ids=["a translated phrase", "lower case in a translation"],
)
def test_a_word_that_both_languages_have_does_not_make_a_label_a_name(stored, monkeypatch):
    pairs = [*stored, ("Open the Palette", "Ouvrir la Palette")]
    sides = [[text.lower().split() for text in side] for side in zip(*pairs, strict=True)]
    models = Mock(**{"checker.meaning.copying.kept": lambda _: 5, "checker.model.source.frequency": lambda _: 5})
    models.examples.target = sides[1]
    copying = Copying(models, frozenset())
    monkeypatch.setattr(copying, "_rows", lambda words: [n for n, one in enumerate(sides[0]) if set(words) <= set(one)])
    monkeypatch.setattr(
        copying, "_matches", lambda words: [Unit(*map(Segment, pairs[n])) for n in copying._rows(words)]
    )
    source = Preparer("en").prepare(Segment("Palette Editor Menu"))
    assert Guard(copying, "en")._name_in(source, range(3), is_inside=False) is None


def test_a_label_that_is_kept_whole_on_a_guess_is_not_certain(fill, german):
    guessed, sure = fill(german, "a.txt", "Google Drive\n%s\n").results
    assert (guessed.text, guessed.confidence <= 0.5, sure.confidence) == ("Google Drive", True, 1)
