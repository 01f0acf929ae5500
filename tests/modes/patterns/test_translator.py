from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.formats.models.plf import Arc, Lattice
from tmgraft.formats.segment import Segment
from tmgraft.modes.patterns.train import learn_cascade, train_patterns
from tmgraft.modes.patterns.translator import PatternTranslator
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.types import Term
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.rules import START_STATE
from tmgraft.transducers.chart.settings import PatternSearch
from tmgraft.transducers.chart.stored import StoredTransducer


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
    settings = PatternSearch(translations=1000, beam_size=200, acoustic_weight=0.7, swap_cost=1000)
    exhaustive = PatternTranslator(*parts, settings)
    costs = {}
    for path in paths(lattice):
        source = english(" ".join(arc.text for arc in path))
        cost = exhaustive.paths(Graph.of_sentence(source.words, source.tokens))[0].cost
        costs[source.tokens] = min(cost - 0.7 * sum(arc.score for arc in path), costs.get(source.tokens, 1e9))
    best = exhaustive.translate_lattice(lattice, restorer.source)
    assert best.cost == pytest.approx(min(costs.values()))
    assert costs[best.source.tokens] == pytest.approx(best.cost)


def words(parts, source, **settings):
    return " ".join(PatternTranslator(*parts, PatternSearch(**settings)).translate(source).words)


def test_a_fragment_matches_with_edits_only_if_all_patterns_may(parts, english):
    source = english("Zebra call it a day just now zebra")
    fragments = replace(parts[0], segments=parts[0].fragments), *parts[1:]
    found = [words(fragments, source, tolerant=which) for which in ("segments", "all")]
    assert ("just" in found[0], found[1]) == (True, "zebra arrêtez donc maintenant zebra")


def test_both_benefits_of_length_give_the_papers_scores_and_part_later(parts):
    def benefits(kind):
        settings = PatternSearch(length_benefit=kind, length_weight=1, probability_weight=0, monotone_weight=0)
        transducer, state, found = StoredTransducer(parts[0].segments, settings), START_STATE, []
        for word in ["today", "the", "main", "menu", "is", "missing"]:
            state = transducer.step(state, word)
            found.append(-float(transducer.costs(state, parts[0].segments.arrays.entries[:1])[0]))
        return found

    power, exponential = benefits("power"), benefits("exponential")
    assert [round(one, 1) for one in power[1:4]] == [round(one, 1) for one in exponential[1:4]] == [2.1, 3.3, 4.6]
    assert (power[5], exponential[5]) == pytest.approx((6**1.1, (1.1**6 - 1) / 0.1))


def test_two_fragments_change_places_if_the_memory_moves_them_so(corpus_of, english):
    rows = [("red car", "voiture rouge", "0-1 1-0"), ("old boat", "bateau ancien", "0-1 1-0")] * 3
    corpus = corpus_of(rows)
    model = train_patterns(corpus, Cascade([]), [[]] * len(rows), ())
    parts = model, estimate_language_model(corpus.target, 2), train_phrases(corpus)
    assert [words(parts, english("red boat"), swap_cost=cost) for cost in (0, 100)] == ["bateau rouge", "rouge bateau"]


def test_a_dictionary_covers_new_words_and_their_class_lets_the_grammar_place_them(aligned, parts, english, tmp_path):
    (tmp_path / "pos.txt").write_text("zebra NN\nmain JJ\nmenu NN\n")
    entries = [("zebra", "zèbre"), ("menu", "carte"), ("sea horse", "hippocampe")]
    cascade = learn_cascade(aligned, "en", "fr", (), [tmp_path / "pos.txt"], entries)
    own = replace(parts[0], cascade=cascade), *parts[1:]
    found = [words(own, english(text), swap_cost=100) for text in ("Open the main zebra", "Open the menu sea horse")]
    assert found == ["ouvrir le zèbre principal", "ouvrir le menu hippocampe"]


def test_a_written_rule_keeps_its_strength_whatever_the_weight_of_length(parts, transducer, english):
    own = (
        replace(parts[0], cascade=Cascade([transducer("CMD # open the main menu # fermer le menu principal # -10")])),
        *parts[1:],
    )
    assert {words(own, english("Open the main menu"), length_weight=weight) for weight in (1, 3)} == {
        "fermer le menu principal"
    }
