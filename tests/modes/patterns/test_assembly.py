import pytest

from tmgraft.core.errors import InputError
from tmgraft.formats.segment import Segment
from tmgraft.modes.patterns.train import learn_cascade
from tmgraft.text.prepare import Preparer
from tmgraft.transducers.cascade.assembly import assemble_cascade
from tmgraft.transducers.chart.candidates import Candidates
from tmgraft.transducers.chart.drafting import outputs, written_form
from tmgraft.transducers.chart.graph import Graph
from tmgraft.transducers.chart.rules import is_part


def translated(cascade, text, language="en"):
    source = Preparer(language).prepare(Segment(text))
    graph = Graph.of_sentence(source.words, source.tokens)
    cascade.apply(graph)
    edges = [edge for edge in graph.constituents if edge.stop - edge.start == graph.last and not is_part(edge.label)]
    best = min((Candidates(5).of(edge)[0] for edge in edges), key=lambda candidate: candidate.cost, default=None)
    return best and written_form(outputs(best)).segment.text


EXAMPLES = {
    ("en", "fr"): {
        "Germany": "Allemagne",
        "London": "Londres",
        "D A double L": "D A deux L",
        "ninety-seven": "quatre-vingt-dix-sept",
        "two hundred and twenty-one": "deux cent vingt et un",
        "May 3": "3 mai",
        "May 2024": "mai 2024",
        "1 May": "1er mai",
        "21st of Jan": "21 janv.",
        "Monday, June 9, 2025 at 3:30 pm": "lundi 9 juin 2025 à 15 h 30",
        "https://example.org/a": "https://example.org/a",
    },
    ("en", "de"): {
        "Switzerland": "Schweiz",
        "forty-two": "zweiundvierzig",
        "March 3rd, 2024": "3. März 2024",
        "3 May and 9 June": "3. Mai und 9. Juni",
        "12 am": "0 Uhr",
    },
    ("de", "en"): {"3. Mai 2024": "May 3, 2024", "zweiundvierzig": "forty-two", "München": "Munich"},
    ("fr", "en-GB"): {"9 juin 2025": "9 June 2025"},
    ("en", "es"): {"May 3, 2024": "3 de mayo de 2024"},
    ("en", "xx"): {"May 3": None, "/usr/bin": "/usr/bin"},
}


@pytest.mark.parametrize(("source", "target"), EXAMPLES)
def test_shipped_transducers(source, target):
    cascade = assemble_cascade(source, target)
    assert {text: translated(cascade, text, source) for text in EXAMPLES[source, target]} == EXAMPLES[source, target]


def test_noun_phrases_over_learned_word_classes(cascade):
    assert translated(cascade, "page style") == "style de page"
    assert translated(cascade, "main file") == "fichier principal"


def test_a_lexicon_replaces_the_learned_classes(aligned, tmp_path):
    path = tmp_path / "tags.tsv"
    path.write_text("Open\tJJ\nfile NN\nclose;VERB\n", encoding="utf-16")
    cascade = learn_cascade(aligned, "en", "fr", pos_lexicons=[path])
    assert translated(cascade, "open file") == "fichier ouvrir"
    assert translated(cascade, "page style") is None
    path.write_text("file\tNN\nmenu\n")
    with pytest.raises(InputError, match="tags.tsv, line 2"):
        learn_cascade(aligned, "en", "fr", pos_lexicons=[path])


def test_users_files_run_where_their_labels_allow(aligned, tmp_path):
    early, late = tmp_path / "months.fr-en.txt", tmp_path / "menus.txt"
    early.write_text("_MONTH # brumaire # Fogmonth # -1\n")
    late.write_text("HELP # NP help # aide sur NP # -2\n")
    cascade = learn_cascade(aligned, "en", "fr", [late, early])
    assert translated(cascade, "Fogmonth 18") == "18 brumaire"
    assert translated(cascade, "page style help") == "aide sur style de page"
    with pytest.raises(InputError, match="other languages"):
        assemble_cascade("en", "de", user_files=[early])
