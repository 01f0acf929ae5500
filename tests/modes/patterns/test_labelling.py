import pytest

from tmgraft.modes.patterns.coverage import coverage_table
from tmgraft.modes.patterns.labelling import find_slots, label_corpus
from tmgraft.modes.patterns.tables import compound_patterns, segment_table
from tmgraft.smt.phrases.train import train_phrases


@pytest.mark.parametrize(
    ("pair", "source", "target"),
    [
        (
            ("Deleted 2 files on 9 June", "2 fichiers supprimés le 9 juin", "0-2 1-0 2-1 3-3 4-4 5-5"),
            "deleted ⟦NUMBER⟧ files on ⟦DATE⟧",
            "⟦NUMBER⟧ fichiers supprimés le ⟦DATE⟧",
        ),
        (("Open the page style", "Ouvrir le style de page", "0-0 1-1 2-4 3-2"), "open the ⟦NP⟧", "ouvrir le ⟦NP⟧"),
        (("You may go", "Vous pouvez partir", "0-0 1-1 2-2"), "you may go", "vous pouvez partir"),
        (("Until Monday", "Avant juin", "0-0 1-1"), "until monday", "avant juin"),
        (("May go", "Partir mai", "0-0 1-1"), "may go", "partir mai"),
    ],
)
def test_only_what_both_sides_label_alike_is_replaced(corpus_of, cascade, pair, source, target):
    corpus = corpus_of([pair])
    labelled = label_corpus(corpus, find_slots(corpus, cascade), [len(cascade.transducers)])
    assert (labelled.source[0], labelled.target[0]) == (source.split(), target.split())


def patterns(table):
    counts = table.arrays.first_entry[1:] - table.arrays.first_entry[:-1]
    return {phrase: count for phrase, count in zip(table.source_phrases(), counts, strict=True) if count}


def test_tables_hold_the_segments_and_just_the_compound_fragments(aligned, cascade):
    labelled = label_corpus(aligned, find_slots(aligned, cascade), [len(cascade.transducers)])
    assert patterns(segment_table(labelled)).keys() == {" ".join(words) for words in labelled.source}
    table = train_phrases(labelled)
    compound = {phrase: count for phrase, count in patterns(table).items() if "⟦" in phrase}
    assert "on ⟦DATE⟧" in compound
    assert patterns(compound_patterns(table)) == compound


def test_each_transducer_covers_its_words(aligned, cascade, english):
    test = [english("Open Germany"), english("twelve files on Monday"), english("print zebra")]
    rows = [row for row, _ in coverage_table(aligned, cascade, find_slots(aligned, cascade), test)]
    assert [(row.transducers, row.not_covered) for row in rows] == [
        ("none", 5),
        ("with names", 4),
        ("with spelling", 4),
        ("with protected", 4),
        ("with numbers", 3),
        ("with dates", 2),
        ("with word_classes", 1),
        ("with grammar", 1),
    ]
    assert rows[0].compound == 0 < rows[4].compound < rows[-1].compound
    assert rows[-1].patterns < rows[0].patterns
