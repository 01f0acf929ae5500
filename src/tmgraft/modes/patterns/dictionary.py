"""The transducer of a user's dictionaries, for the entries that the memory cannot translate."""

from collections.abc import Container, Iterable, Mapping

from tmgraft.formats.segment import Segment
from tmgraft.modes.patterns.word_classes import OTHER
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import is_class_word
from tmgraft.transducers.chart.rules import label_symbol
from tmgraft.transducers.chart.written import Token, WrittenRule, WrittenTransducer

NAME = "dictionary"


def dictionary_transducer(
    entries: Iterable[tuple[str, str]],
    preparers: tuple[Preparer, Preparer],
    known: Container[str],
    classes: Mapping[str, list[str]],
) -> WrittenTransducer:
    """An entry with only `known` words is left out. One of a single word takes its `classes` as labels."""
    rules = []
    for entry in dict.fromkeys(entries):
        source, target = (preparer.prepare(Segment(text)) for preparer, text in zip(preparers, entry, strict=True))
        is_plain = target.words and not any(map(is_class_word, (*source.words, *target.words)))
        if is_plain and not all(word in known for word in source.words):
            written = tuple(map(Token, target.words, target.tokens, (" ", *target.gaps[1:]), strict=False))
            for name in classes.get(" ".join(source.words)) or [OTHER]:
                rules.append(WrittenRule(label_symbol(name), tuple(map(Token, source.words)), written, 0.0))
    return WrittenTransducer(NAME, rules)
