"""No reader takes the wrong column or language in silence."""

import pytest

from tmgraft.core.errors import InputError

PAIRS = [
    ("Open the selected file in a new window", "Ouvrir le fichier sélectionné dans une nouvelle fenêtre"),
    ("The folder could not be deleted", "Le dossier n’a pas pu être supprimé"),
    ("Show hidden files", "Afficher les fichiers cachés"),
    ("Do you want to save your changes?", "Voulez-vous enregistrer vos modifications ?"),
]
RUSSIAN = 'msgid "Open the file"\nmsgstr "Открыть файл"\n\nmsgid "Close"\nmsgstr ""\n'
GERMAN = (
    'msgid "The folder could not be deleted"\nmsgstr "Der Ordner konnte nicht gelöscht werden"\n\n'
    'msgid "Show hidden files"\nmsgstr "Verborgene Dateien anzeigen"\n\nmsgid "Close"\nmsgstr ""\n'
)


@pytest.mark.parametrize("header", ["Deutsch;Englisch", "allemand;anglais", "German (Germany);English"])
def test_a_glossarys_header_may_name_its_languages_in_any_language(terms, header):
    assert terms(f"{header}\nOrdner;folder\n", "terms.csv", "de") == [("folder", "Ordner")]


def test_a_glossary_with_a_header_that_names_no_language_gets_a_message(terms, caplog):
    terms("Unser Wort;Ihr Wort\nOrdner;folder\n", "terms.csv", "de")
    assert "without a header, read as" in caplog.text


@pytest.mark.parametrize(("step", "order"), [(1, "en then fr"), (-1, "fr then en")])
def test_the_columns_of_a_table_without_a_header_are_told_from_their_text(read_pairs, counts, step, order):
    assert read_pairs("".join("\t".join(pair[::step]) + "\n" for pair in PAIRS), "memory.tsv") == PAIRS
    assert list(counts) == [f"tables without a header, read as {order}"]


@pytest.mark.parametrize(("text", "language"), [(RUSSIAN, "ru|uk"), (GERMAN, "de")])
def test_a_catalogue_that_names_no_language_is_refused_if_its_translations_are_in_another(job, text, language):
    with pytest.raises(InputError, match=f"seem to be in ({language}), and the engine translates into fr"):
        job(text)
    french = "".join(f'msgid "{source}"\nmsgstr "{target}"\n\n' for source, target in PAIRS)
    assert len(job(french + 'msgid "Close"\nmsgstr ""\n').entries) == 1
