import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.formats.models.plf import Arc, Lattice
from tmgraft.formats.segment import Segment
from tmgraft.modes.chart.graph import Graph
from tmgraft.modes.chart.settings import PatternSearch
from tmgraft.modes.patterns.translator import PatternTranslator
from tmgraft.text.types import Term


@pytest.fixture(scope="module")
def translator(parts, tmp_path_factory):
    folder = tmp_path_factory.mktemp("patterns")
    parts[0].save(folder)
    return PatternTranslator.load(folder, *parts[1:])


@pytest.fixture(scope="module")
def restorer(restorer_for):
    return restorer_for("en", "fr")


@pytest.mark.parametrize(
    ("text", "translation"),
    [
        ("Deleted 14 files on 3 May", "14 fichiers supprimés le 3 mai"),
        ("Deleted 14 files on May 1, 2024", "14 fichiers supprimés le 1er mai 2024"),
        ("Today the main file is missing", "Aujourd'hui il manque le fichier principal"),
        ("You may close https://example.org", "Vous pouvez fermer https://example.org"),
        ("Call it day just now", "Arrêtez donc maintenant"),
        ("Open the <b>main</b> menu zebra %s", "Ouvrir le menu <b>principal</b> zebra %s"),
        ("", ""),
    ],
)
def test_translations(translator, restorer, english, text, translation):
    source = english(text)
    assert restorer.restore(source, translator.translate(source)).segment.native() == translation


def test_a_glossary_term_overrides_the_patterns(translator, restorer, english):
    source = english("Open the main menu")
    draft = translator.translate(source, [Term(2, 4, restorer.target.prepare(Segment("Grand Menu")))])
    assert restorer.restore(source, draft).text == "Ouvrir le Grand Menu"
    assert [origin and origin.kind for origin in draft.origins] == [None, None, "glossary", "glossary"]


def test_acoustic_scores_weigh_against_translation_scores(translator, restorer):
    def heard(score):
        arcs = Arc(0, 1, "open", 0), Arc(1, 2, "the", 0), Arc(2, 3, "venue", 0), Arc(2, 3, "menu", score)
        return translator.translate_lattice(Lattice(3, arcs), restorer.source).source.segment.text

    assert (heard(-1), heard(-100)) == ("open the menu", "open the venue")


TEXTS = ["open", "the", "main", "menu", "page style", "is missing", "on", "3", "May", "just", "zebra", "", "call it"]


@st.composite
def lattices(draw):
    last = draw(st.integers(1, 5))
    arcs = [
        Arc(start, draw(st.integers(start + 1, min(start + 2, last))), draw(st.sampled_from(TEXTS)), -score / 4)
        for start in range(last)
        for score in draw(st.lists(st.integers(0, 20), min_size=1, max_size=3))
    ]
    return Lattice(last, tuple(arcs))


def paths(lattice, node=0):
    onward = [[arc, *rest] for arc in lattice.arcs if arc.start == node for rest in paths(lattice, arc.stop)]
    return onward or [[]]


@given(lattices())
def test_a_lattice_scores_as_the_best_of_its_paths(parts, restorer, english, lattice):
    exhaustive = PatternTranslator(*parts, PatternSearch(translations=1000, beam_size=200, acoustic_weight=0.7))
    costs = {}
    for path in paths(lattice):
        source = english(" ".join(arc.text for arc in path))
        cost = exhaustive.best_path(Graph.of_sentence(source.words, source.tokens)).cost
        costs[source.tokens] = min(cost - 0.7 * sum(arc.score for arc in path), costs.get(source.tokens, 1e9))
    best = exhaustive.translate_lattice(lattice, restorer.source)
    assert best.cost == pytest.approx(min(costs.values()))
    assert costs[best.source.tokens] == pytest.approx(best.cost)
