"""Are translations fit to deliver? Tags, placeholders and letter case on a test set, in each mode.

    python benchmarks/delivery.py BUILD ../shared/corpora/office-en-fr/test.tmx.gz

`kept` is the share of segments whose translation has the source's tags once each, well nested, and its placeholders,
URLs and paths. `enclosed` is the share of the reference's tag pairs that are round the same words in the translation,
among segments whose text equals the reference's and whose source has the reference's tags.
"""

import argparse
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tmgraft import Engine
from tmgraft.evaluation.tables import Table, format_tables
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Segment, Unit
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.words import fold_typography, scoring_words
from tmgraft.text.markup import tag_type
from tmgraft.text.prepare import NUMBER, Preparer, plain_text
from tmgraft.text.segments import is_well_nested
from tmgraft.text.syntax.arguments import arguments_of, have_same_arguments
from tmgraft.text.syntax.parser import lift_markup
from tmgraft.text.types import is_class_word

COLUMNS = ["mode", "segments", "failed", "kept %", "pairs", "enclosed %", "BLEU", "cased", "gap"]


def tag_counts(segment: Segment) -> Counter[tuple[str, str]]:
    return Counter((tag.kind, tag_type(tag.code)) for tag in lift_markup(segment).tags)


def is_kept(source: Segment, translation: Segment, preparer: Preparer) -> bool:
    before, after = preparer.prepare(source), preparer.prepare(translation)
    protected = Counter(t for t, w in zip(before.tokens, before.words, strict=True) if is_class_word(w) and w != NUMBER)
    return (
        tag_counts(source) == tag_counts(translation)
        and (is_well_nested(lift_markup(translation).tags) or not is_well_nested(lift_markup(source).tags))
        and all(after.segment.text.count(token) >= count for token, count in protected.items())
        and have_same_arguments(arguments_of(source.text), arguments_of(translation.text))
    )


def enclosures(segment: Segment) -> Counter[tuple[str, str]]:
    """Each pair of tags, with the words that it encloses."""
    text, tags = lift_markup(segment)
    opened = {tag.pair: tag for tag in tags if tag.kind == "open"}
    pairs = ((opened[tag.pair], tag) for tag in tags if tag.kind == "close")
    return Counter((tag_type(a.code), fold_typography(text[a.offset : b.offset]).lower()) for a, b in pairs)


def is_comparable(unit: Unit, translation: Segment) -> bool:
    ours, theirs = (fold_typography(plain_text(segment)).lower() for segment in (translation, unit.target))
    return ours == theirs and tag_counts(unit.source) == tag_counts(unit.target)


def measure(engine: Engine, test: Sequence[Unit], mode: str) -> list[str]:
    translations = engine.translate([unit.source for unit in test], mode)
    outputs = [(unit, translation.segment) for unit, translation in zip(test, translations, strict=True)]
    kept = sum(is_kept(unit.source, output, engine.models.restorer.source) for unit, output in outputs)
    compared = [
        (enclosures(unit.target), enclosures(output)) for unit, output in outputs if is_comparable(unit, output)
    ]
    pairs, right = sum(wanted.total() for wanted, _ in compared), sum((a & b).total() for a, b in compared)
    sides = [translation.text for translation in translations], [plain_text(unit.target) for unit in test]
    lowercased, cased = (
        bleu(
            bleu_statistics(
                *([scoring_words(text, engine.target_language, case) for text in side] for side in sides)
            ).sum(axis=0)
        )
        for case in (False, True)
    )
    failed = sum(translation.error is not None for translation in translations)
    shares = f"{100 * kept / len(test):.2f}", str(pairs), f"{100 * right / max(pairs, 1):.1f}"
    return [mode, str(len(test)), str(failed), *shares, *(f"{x:.1f}" for x in (lowercased, cased, lowercased - cased))]


def engine_and_test(description: str) -> tuple[Engine, list[Unit]]:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("test", type=Path)
    arguments = parser.parse_args()
    engine = Engine.load(arguments.build)
    return engine, list(read_memories([arguments.test], engine.source_language, engine.target_language, Counter()))


def main() -> None:
    engine, test = engine_and_test(__doc__)
    print(format_tables([Table(COLUMNS, [measure(engine, test, mode) for mode in engine.modes])]), end="")


if __name__ == "__main__":
    main()
