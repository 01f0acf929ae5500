"""From an aligned corpus to a hierarchical memory."""

from collections.abc import Sequence
from pathlib import Path

from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource
from tmgraft.formats.arrays import load_json
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.segment import Segment
from tmgraft.modes.patterns.dictionary import dictionary_transducer
from tmgraft.modes.patterns.labelling import Slot, label_corpus
from tmgraft.modes.patterns.model import PatternModel
from tmgraft.modes.patterns.pos_lexicon import read_pos_lexicon
from tmgraft.modes.patterns.tables import compound_patterns, segment_table
from tmgraft.modes.patterns.word_classes import word_class_transducer
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.prepare import Preparer
from tmgraft.transducers.cascade.assembly import assemble_cascade
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.chart.rules import label_symbol

TRANSLATIONS_OF_A_FRAGMENT = 4
# Fragments round a noun phrase match very often, and those seen once cost more time than they are worth.
DOUBTFUL_LABELS = {label_symbol("NP")}


def learn_cascade(
    aligned: Corpus,
    source: str,
    target: str,
    transducers: Sequence[Path] = (),
    pos_lexicons: Sequence[Path] = (),
    dictionary: Sequence[tuple[str, str]] = (),
) -> Cascade:
    """The shipped transducers, the user's, the word classes of this corpus, and then the `dictionary`."""
    lexicon = {word: tags for path in pos_lexicons for word, tags in read_pos_lexicon(path, Preparer(source)).items()}
    classes = word_class_transducer(aligned, source, target, lexicon or None)
    cascade = assemble_cascade(source, target, classes, transducers)
    if not dictionary:
        return cascade
    known, place = set(aligned.source.vocabulary), len(cascade.before_word_classes().transducers) + 1
    added = dictionary_transducer(dictionary, (Preparer(source), Preparer(target)), known, lexicon)
    return Cascade([*cascade.transducers[:place], added, *cascade.transducers[place:]])


def filler_words(language: str, added: Sequence[str] = ()) -> tuple[str, ...]:
    shipped = load_json(resource("transducers", "fillers.json")).get(primary_language(language), "")
    return tuple(sorted(set(Preparer(language).prepare(Segment(" ".join([shipped, *added]))).words)))


def train_patterns(
    aligned: Corpus, cascade: Cascade, slots: Sequence[Sequence[Slot]], fillers: tuple[str, ...], max_length: int = 5
) -> PatternModel:
    """Pairs are labelled twice, without and with noun phrases: the first form is surer, the second more general."""
    levels = [len(cascade.before_word_classes().transducers), len(cascade.transducers)]
    labelled = label_corpus(aligned, slots, levels)
    fragments = train_phrases(labelled, max_length, table_size=TRANSLATIONS_OF_A_FRAGMENT)
    segments = segment_table(label_corpus(aligned, slots, [0, *levels]))
    return PatternModel(cascade, compound_patterns(fragments, DOUBTFUL_LABELS), segments, fillers)
