"""What the checks know of a memory: the part `checks` of an engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from xxhash import xxh3_64_intdigest

from tmgraft.checks.evidence import Evidence, StemLexicon, weigh_evidence
from tmgraft.checks.negation import Negations
from tmgraft.checks.scores import Bigrams, Scores, length_deviations, score_pairs
from tmgraft.checks.stems import Vocabulary, Words
from tmgraft.core.arrays import Array
from tmgraft.formats.arrays import load_arrays, load_json, save_arrays, save_json

SIDES = ("source", "target")
WordPair = tuple[Sequence[str], Sequence[str]]


@dataclass
class CheckModel:
    """`copying` says how often each source word stood in its translation too.

    `counted` has the sorted digests of the pairs that all this was counted from. A translation has `length_ratio`
    times the characters of its source, and its deviations from that have the spread `length_spread`.
    """

    source: Vocabulary
    target: Vocabulary
    lexicon: StemLexicon
    bigrams: Bigrams
    copying: Array
    counted: Array
    negations: tuple[Negations, Negations]
    length_ratio: float
    length_spread: float

    @classmethod
    def load(cls, folder: Path) -> CheckModel:
        record = load_json(folder / "model.json")
        source, target = (
            Vocabulary(record[side]["words"], counts, record[side]["stems"], rows)
            for side in SIDES
            for counts, rows in [load_arrays(folder / side, ["counts", "rows"]).values()]
        )
        first, second = (Negations(**one) for one in record["negations"])
        copying, counted = load_arrays(folder, ["copying", "counted"]).values()
        lexicon = StemLexicon(**load_arrays(folder / "lexicon", StemLexicon._fields))
        bigrams = Bigrams(**load_arrays(folder / "bigrams", Bigrams._fields))
        return cls(source, target, lexicon, bigrams, copying, counted, (first, second), **record["lengths"])

    def save(self, folder: Path) -> None:
        record = {
            "negations": [one.as_json() for one in self.negations],
            "lengths": {"length_ratio": self.length_ratio, "length_spread": self.length_spread},
        }
        for side, vocabulary in zip(SIDES, (self.source, self.target), strict=True):
            record[side] = {"words": vocabulary.words, "stems": vocabulary.stems}
            save_arrays(folder / side, {"counts": vocabulary.counts, "rows": vocabulary.rows})
        save_arrays(folder / "lexicon", self.lexicon._asdict())
        save_arrays(folder / "bigrams", self.bigrams._asdict())
        save_arrays(folder, {"copying": self.copying, "counted": self.counted})
        save_json(folder / "model.json", record)

    def encode(self, pairs: Sequence[WordPair]) -> tuple[Words, Words]:
        return self.source.encode(pair[0] for pair in pairs), self.target.encode(pair[1] for pair in pairs)

    def is_counted(self, pairs: Sequence[WordPair]) -> Array:
        digests = np.array(list(map(digest_of_words, pairs)), np.uint64)
        return np.asarray(self.counted.searchsorted(digests, "right") > self.counted.searchsorted(digests))

    def evidence(self, words: tuple[Words, Words]) -> tuple[Evidence, Evidence]:
        return weigh_evidence(self.lexicon, *words, np.zeros(len(words[0].offsets) - 1, np.bool_))

    def scores(self, words: tuple[Words, Words], is_counted: Array) -> Scores:
        deviations = length_deviations(*words, self.length_ratio) / self.length_spread
        evidence = weigh_evidence(self.lexicon, *words, is_counted)
        return score_pairs(self.lexicon, self.bigrams, words, evidence, deviations, is_counted)


def digest_of_words(pair: WordPair) -> int:
    return xxh3_64_intdigest("\n".join(map(" ".join, pair)).encode(errors="replace"))
