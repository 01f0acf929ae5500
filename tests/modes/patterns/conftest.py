import pytest

from tmgraft.formats.models.corpus import Corpus, Links, Sentences
from tmgraft.formats.segment import Segment
from tmgraft.modes.patterns.labelling import find_slots
from tmgraft.modes.patterns.train import filler_words, learn_cascade, train_patterns
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.learn import learn_restorer
from tmgraft.text.prepare import Preparer
from tmgraft.transducers.cascade.rule_text import parse_transducer, split_lines

# Model-written pairs with their word links.
MEMORY = [
    ("Deleted 2 files on 9 June", "2 fichiers supprimés le 9 juin", "0-2 1-0 2-1 3-3 4-4 5-5"),
    ("Open the file", "Ouvrir le fichier", "0-0 1-1 2-2"),
    ("Open the menu", "Ouvrir le menu", "0-0 1-1 2-2"),
    ("Close the page", "Fermer la page", "0-0 1-1 2-2"),
    ("Close the style", "Fermer le style", "0-0 1-1 2-2"),
    ("Open the main menu", "Ouvrir le menu principal", "0-0 1-1 2-3 3-2"),
    ("Today the main menu is missing", "Aujourd'hui il manque le menu principal", "0-0 0-1 1-4 2-6 3-5 4-3 5-3"),
    ("Call it a day now", "Arrêtez donc maintenant", "0-0 1-0 2-0 3-0 4-2"),
    ("You may close /tmp/a", "Vous pouvez fermer /tmp/a", "0-0 1-1 2-2 3-3"),
    ("Open the print preview", "Ouvrir l'aperçu", "0-0 1-1 2-2 3-2"),
]


@pytest.fixture(scope="session")
def english():
    preparer = Preparer("en")
    return lambda text: preparer.prepare(Segment(text))


@pytest.fixture(scope="session")
def restorer_for():
    def make(source, target):
        restorer = learn_restorer([], Corpus.from_words([], []), source, target)
        restorer.conventions["numbers"] = {"decimal .": ","}
        return restorer

    return make


@pytest.fixture(scope="session")
def transducer():
    def parse(text, labels=(), source="en", target="fr"):
        lines = list(split_lines("rules.txt", text.splitlines()))
        known = {*labels, *(line.label for line in lines)}
        return parse_transducer("rules", lines, known, Preparer(source), Preparer(target))

    return parse


@pytest.fixture(scope="session")
def corpus_of():
    def make(rows):
        source, target = Preparer("en"), Preparer("fr")
        return Corpus.from_words(
            [source.prepare(Segment(row[0])).words for row in rows],
            [target.prepare(Segment(row[1])).words for row in rows],
            Links.from_rows([tuple(map(int, link.split("-"))) for link in row[2].split()] for row in rows),
        )

    return make


@pytest.fixture(scope="session")
def aligned(corpus_of):
    return corpus_of(MEMORY)


@pytest.fixture(scope="session")
def cascade(aligned):
    return learn_cascade(aligned, "en", "fr")


@pytest.fixture(scope="session")
def parts(aligned, cascade):
    """What a PatternTranslator is made from, but for its settings."""
    model = train_patterns(aligned, cascade, find_slots(aligned, cascade), filler_words("en"))
    return model, estimate_language_model(aligned.target, 3), train_phrases(aligned)


@pytest.fixture(scope="session")
def language_model_of():
    return lambda *lines: estimate_language_model(Sentences.from_words(line.split() for line in lines), 2)
