"""Every metric as statistics for each segment and a formula over their sums, so that bands and resamples are cheap."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.evaluation.chrf import chrf, chrf_statistics
from tmgraft.evaluation.meteor import meteor, meteor_statistics, stemmer_for
from tmgraft.evaluation.nist import nist, nist_statistics
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.ter import ter, ter_edits
from tmgraft.smt.metrics.words import edit_words, fold_typography, is_scored_by_character, scoring_words

# For each metric, an array with one row a segment.
Statistics = dict[str, Array]


class Metric(NamedTuple):
    title: str
    score: Callable[[Array], Array]
    lower_is_better: bool = False
    decimals: int = 1

    @property
    def heading(self) -> str:
        return f"{self.title} (lower is better)" if self.lower_is_better else self.title


def inverse_f_score(sums: Array) -> Array:
    """100 less the F-score of the words, whatever their order, from BLEU's statistics."""
    return 100 - 200 * sums[..., 2] / np.maximum(sums[..., 0] + sums[..., 1], 1)


METRICS = {
    "bleu": Metric("BLEU", bleu),
    "meteor": Metric("METEOR", meteor),
    "ter": Metric("TER", ter, lower_is_better=True),
    "inverse_f": Metric("Inverse F-score", inverse_f_score, lower_is_better=True),
    "chrf": Metric("chrF", chrf),
    "nist": Metric("NIST", nist, decimals=2),
    "cased_bleu": Metric("Cased BLEU", bleu),
}


def measure(systems: Mapping[str, Sequence[str]], references: Sequence[str], language: str) -> dict[str, Statistics]:
    """The statistics of each system's translations. Systems often agree, so work on single segments is cached."""
    stemmer = stemmer_for(language)

    @cache
    def words(text: str, cased: bool = False) -> list[str]:
        return scoring_words(text, language, cased)

    @cache
    def edits(text: str, reference: str) -> tuple[int, int]:
        wanted = edit_words(reference, language)
        return ter_edits(edit_words(text, language), wanted), len(wanted)

    @cache
    def word_matches(text: str, reference: str) -> list[int]:
        return meteor_statistics(words(text), words(reference), stemmer)

    def measure_system(texts: Sequence[str]) -> Statistics:
        sides, pairs = (texts, references), list(zip(texts, references, strict=True))
        lowercased = [[words(text) for text in side] for side in sides]
        ngrams = bleu_statistics(*lowercased)
        return {
            "bleu": ngrams,
            "meteor": np.array([word_matches(*pair) for pair in pairs]),
            "ter": np.array([edits(*pair) for pair in pairs]),
            "inverse_f": ngrams,
            "chrf": chrf_statistics(*([fold_typography(text) for text in side] for side in sides)),
            "nist": nist_statistics(*lowercased),
            "cased_bleu": bleu_statistics(*([words(text, cased=True) for text in side] for side in sides)),
        }

    return {system: measure_system(texts) for system, texts in systems.items()}


def describe_settings(language: str) -> str:
    """What must be known to compare the scores with others."""
    tokens = "characters" if is_scored_by_character(language) else "13a tokens (TER: split at spaces)"
    stages = "exact and stem stages" if stemmer_for(language) else "the exact stage"
    return (
        f"Scores are over tag-free text and {tokens}. Case counts only in chrF and cased BLEU. "
        f"METEOR has {stages} only, without synonyms."
    )
