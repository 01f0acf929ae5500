"""Should the models see tags? Train with a word for each kind of tag, and with none, and decode the dev set.

python benchmarks/tags_as_words.py ../shared/corpora/calc-en-fr

BLEU is over the models' words without the tags. With none in the models, tags are placed afterwards: see delivery.py.
"""

import sys
from collections import Counter
from pathlib import Path

from tmgraft.formats.bilingual.memories import read_memories
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.segment import Segment
from tmgraft.modes.weights import EngineWeights
from tmgraft.smt.alignment.directions import align_direction
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise
from tmgraft.smt.decoder.decoder import Decoder
from tmgraft.smt.decoder.request import Request
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.phrases.train import train_phrases
from tmgraft.text.corpus import CleaningSettings
from tmgraft.text.markup import tag_type
from tmgraft.text.prepare import Preparer, tag_gaps

# Masking leaves no model word that starts so.
TAG_MARK = "<"


def words_with_tags(segment: Segment, preparer: Preparer) -> list[str]:
    prepared = preparer.prepare(segment)
    words = list(prepared.words)
    for tag, gap in reversed(list(zip(prepared.segment.tags, tag_gaps(prepared), strict=True))):
        words.insert(gap, f"{TAG_MARK}{tag.kind}:{tag_type(tag.code)}")
    return words


def without_tags(words: list[str]) -> list[str]:
    return [word for word in words if not word.startswith(TAG_MARK)]


def tags_of(words: list[str]) -> list[str]:
    return sorted(word for word in words if word.startswith(TAG_MARK))


def main() -> None:
    folder = Path(sys.argv[1])
    languages = folder.name.split("-")[-2:]
    preparers = list(map(Preparer, languages))
    train, dev = (
        [list(map(words_with_tags, unit[:2], preparers)) for unit in read_memories([path], *languages, Counter())]
        for path in (folder / "train.tmx.gz", folder / "dev.tmx.gz")
    )
    train = [pair for pair in train if not CleaningSettings().fault(*(len(without_tags(side)) for side in pair))]
    for name, seen in (("tags as words", list), ("no tags", without_tags)):
        corpus = Corpus.from_words(*([seen(pair[side]) for pair in train] for side in (0, 1)))
        aligned = symmetrise(
            corpus, *(align_direction(corpus, way, AlignmentSettings()) for way in ("forward", "backward"))
        )
        weights = EngineWeights.load().of_decoder
        decoder = Decoder(estimate_language_model(aligned.target), [train_phrases(aligned)], weights)
        outputs = [output.words for output in decoder.translate([Request(seen(source)) for source, _ in dev])]
        statistics = bleu_statistics(list(map(without_tags, outputs)), [without_tags(target) for _, target in dev])
        print(f"{name}: BLEU {bleu(statistics.sum(axis=0)):.1f}")
        if seen is list:
            kept = [
                tags_of(words) == tags_of(source)
                for words, (source, _) in zip(outputs, dev, strict=True)
                if tags_of(source)
            ]
            print(f"  {sum(kept)} of the {len(kept)} segments with tags keep them")


if __name__ == "__main__":
    main()
