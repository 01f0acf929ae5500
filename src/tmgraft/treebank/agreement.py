"""Precision, recall and F of one treebank's links against another's (Zhechev and Way 2008, Tables 1 and 4)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tmgraft.core.errors import InputError
from tmgraft.formats.trees.tree import Sentence, TreePair, is_lexical
from tmgraft.treebank.linker import OVER_BUDGET
from tmgraft.treebank.sentences import SentenceLinker


class Agreement(NamedTuple):
    shared: int
    found: int
    wanted: int

    @property
    def precision(self) -> float:
        return 100 * self.shared / max(self.found, 1)

    @property
    def recall(self) -> float:
        return 100 * self.shared / max(self.wanted, 1)

    @property
    def f_score(self) -> float:
        return 200 * self.shared / max(self.found + self.wanted, 1)

    def __str__(self) -> str:
        return f"P {self.precision:5.1f}  R {self.recall:5.1f}  F {self.f_score:5.1f}"


def compare_links(found: Sequence[TreePair], reference: Sequence[TreePair]) -> dict[str, Agreement]:
    """Links are compared by their spans. Good and fuzzy links count alike."""
    ours, theirs = _numbered_links(found), _numbered_links(reference)
    kinds = {"lexical": (True,), "non-lexical": (False,), "all": (False, True)}
    return {
        kind: Agreement(*(sum(link[0] in lexical for link in links) for links in (ours & theirs, ours, theirs)))
        for kind, lexical in kinds.items()
    }


def compare_with_full_search(
    found: Sequence[TreePair], sentences: Sequence[tuple[Sentence, Sentence]], linker: SentenceLinker
) -> tuple[dict[str, Agreement], int]:
    """The scores on the pairs that the full search can finish, and the number of those that it cannot."""
    full = SentenceLinker(linker.lexicon, replace(linker.settings, search="full"))
    ours, reference = [], []
    for pair, (source, target) in zip(found, sentences, strict=True):
        best = full.link(source, target)
        if not full.counts.pop(OVER_BUDGET, 0):
            ours.append(pair)
            reference.append(best)
    return compare_links(ours, reference), len(found) - len(ours)


def check_same_sentences(found: Sequence[TreePair], reference: Sequence[TreePair], name: str) -> None:
    """Spans mean the same only over sentences of the same lengths."""
    remedy = "Give a treebank of the input's sentences, in their order."
    if len(found) != len(reference):
        raise InputError(f"{name} has {len(reference)} linked pairs, and the input has {len(found)}. {remedy}")
    for number, pairs in enumerate(zip(found, reference, strict=True), start=1):
        ours, theirs = ((len(pair.source.words), len(pair.target.words)) for pair in pairs)
        if ours != theirs:
            raise InputError(f"{name}, pair {number}: its sentences have {theirs} words, not {ours}. {remedy}")


def _numbered_links(pairs: Sequence[TreePair]) -> set[tuple[int, ...]]:
    """Each link as whether it is lexical, its spans and its pair's number."""
    return {
        (*link, number)
        for number, pair in enumerate(pairs)
        for link in np.column_stack([is_lexical(pair.links), pair.links]).tolist()
    }
