import pytest

from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.segment import Segment, Unit
from tmgraft.text.learn import learn_restorer
from tmgraft.text.prepare import Preparer

# Written by a model.
FRENCH = [
    ("Close the lid.", "Fermez le couvercle."),
    ("Open the file.", "Ouvrez le fichier."),
    ("The water is cold.", "L’eau est froide."),
    ("Name: John", "Nom\u00a0: John"),
    ("Size: 0.5 cm", "Taille\u00a0: 0,5 cm"),
    ("Size: 12,000 cm", "Taille\u00a0: 12\u202f000 cm"),
    ("The version 2.10 is old.", "La version 2.10 est ancienne."),
    ("Width 1.5 cm", "Largeur 1,5 cm"),
    ("Choose “Open” now.", "Choisissez «\u00a0Ouvrir\u00a0» maintenant."),
    ("The music player is 3D.", "Le baladeur iPod est 3D."),
    ("open the file", "ouvrez le fichier"),
    ("the size", "la taille"),
    ("size of the lid", "taille du couvercle"),
]


@pytest.fixture(scope="session")
def learn():
    """A restorer for pairs of strings, whose words are taken to be in the same order."""

    def learn(pairs, source="en", target="fr"):
        units = [Unit(Segment(one), Segment(two)) for one, two in pairs]
        sources = [Preparer(source).prepare(unit.source).words for unit in units]
        targets = [Preparer(target).prepare(unit.target).words for unit in units]
        rows = [[(n, n) for n in range(min(len(a), len(b)))] for a, b in zip(sources, targets, strict=True)]
        aligned = Corpus.from_words(sources, targets, Links.from_rows(rows))
        return learn_restorer(enumerate(units), aligned, source, target)

    return learn


@pytest.fixture(scope="session")
def french(learn):
    return learn(FRENCH)
