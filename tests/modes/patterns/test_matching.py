import pytest

from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.chart.candidates import Candidates
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.matching import apply
from tmgraft.transducers.chart.search import search
from tmgraft.transducers.chart.settings import PatternSearch
from tmgraft.transducers.chart.tolerance import Tolerance

FIGURE_2 = [
    "NUM_ORD # vierte # fourth # -2.0",
    "DAYWEEK # Samstag # Saturday # -0.5\nMONTH # Februar # February # -0.5",
    """DATE # DAYWEEK # DAYWEEK # -0.1
       DATE # MONTH # MONTH # -0.1
       DATEDAY # der NUM_ORD # the NUM_ORD # -2.0
       DATE # DATEDAY # DATEDAY # -0.1
       DATE# DATE und DATE#DATE and DATE# -3.0""",
    "ADV # aber # but # -0.1",
    """S_PHRASE # sind gut # are good # -2.1
       S_PHRASE # sind # are # -1.0
       S_PHRASE # gut # well # -1.0
       S_PHRASE # und # and # -1.0
       S_PHRASE # waere besser # were better # -2.1
       C_PHRASE # DATE waere besser # DATE would be better # -3.3""",
]


def structure(candidate):
    node = (candidate.rule.label[1:-1], " ".join(candidate.words), round(candidate.cost, 6))
    return (*node, *map(structure, candidate.fillers))


def test_figure_2_of_the_paper(transducer, language_model_of):
    labels = ["NUM_ORD", "DAYWEEK", "MONTH", "DATE"]
    graph = Graph.of_sentence(["samstag", "und", "februar", "sind", "gut", "aber", "der", "vierte", "waere", "besser"])
    Cascade([transducer(text, labels, "de", "en") for text in FIGURE_2]).apply(graph)
    path = search(
        graph,
        language_model_of("good"),
        PatternSearch(language_model_weight=0, word_cost=0, edge_cost=0, length_weight=1),
    )[0]
    assert list(map(structure, path.candidates)) == [
        (
            *("DATE", "saturday and february", -4.2),
            ("DATE", "saturday", -0.6, ("DAYWEEK", "saturday", -0.5)),
            ("DATE", "february", -0.6, ("MONTH", "february", -0.5)),
        ),
        ("S_PHRASE", "are good", -2.1),
        ("ADV", "but", -0.1),
        (
            *("C_PHRASE", "the fourth would be better", -7.4),
            ("DATE", "the fourth", -4.1, ("DATEDAY", "the fourth", -4.0, ("NUM_ORD", "fourth", -2.0))),
        ),
    ]
    assert path.cost == pytest.approx(-13.8)


def whole(rules, text, tolerance=None):
    """The translations of the whole text, with their costs."""
    graph = Graph.of_sentence(text.split())
    edges = [edge for edge in apply(rules, graph, tolerance) if (edge.start, edge.stop) == (0, graph.last)]
    return {" ".join(one.words): one.cost for edge in edges for one in Candidates(10).of(edge)}


def test_numbered_labels_change_places_in_both_directions(transducer):
    rules = transducer("N # page # feuille # -1\nN # style # mode # -1\nNP # N:1 N:2 # N:2 de N:1 # -2")
    assert whole(rules, "page style") == {"mode de feuille": -4}
    assert whole(rules.reversed(), "mode de feuille") == {"page style": -4}


def test_recursion_stops_short_of_a_very_long_list(transducer):
    rules = transducer("D # x # y # -1\nD # D and D # D et D # -3")
    assert whole(rules, "x and x and x") == {"y et y et y": -9}
    assert len(apply(rules, Graph.of_sentence(("x and " * 200).split()))) < 200 * 30


def test_the_language_model_chooses_between_translations(transducer, language_model_of):
    graph = Graph.of_sentence(["the", "page"])
    apply(transducer("W # the # le # -1.1\nW # the # la # -1\nW # page # page # -1"), graph)
    model = language_model_of("la page", "la page", "le menu")
    for weight, article in ((0, "le"), (0.5, "la")):
        assert search(graph, model, PatternSearch(language_model_weight=weight))[0].candidates[0].words == (article,)


@pytest.mark.parametrize(
    ("text", "limit", "errors"),
    [
        ("do save the file now", 3, 0),
        ("do save file now", 3, 1),
        ("do save the file just now", 3, 1),
        ("do save a file now", 3, 1),
        ("do save file just now", 3, 2),
        ("do save file just now", 1, None),
        ("do save the old file now", 3, None),
        ("do save the old file now", 5, 5),
        ("do save the now", 5, 5),
        ("do save the page now", 5, 5),
        ("do save the ⟦number⟧ file now", 99, None),
    ],
)
def test_fillers_are_cheap_and_content_words_dear(transducer, text, limit, errors):
    rules = transducer("P # do save the file now # enregistrez # 0")
    found = whole(rules, text, Tolerance(("a", "just", "the"), 1, 5, limit))
    assert found == ({} if errors is None else {"enregistrez": errors})
