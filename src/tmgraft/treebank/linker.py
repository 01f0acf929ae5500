"""Link the nodes of one sentence pair, whether each side is a tree or a string."""

from collections import Counter

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.treebank.full_search import OverBudgetError, select_fully
from tmgraft.treebank.greedy import select_greedily
from tmgraft.treebank.scoring import add_null_defaults, all_spans
from tmgraft.treebank.settings import LinkSettings

NO_LINKS = np.empty((0, 4), np.int32)
OVER_BUDGET = "pairs over the full search's budget, linked greedily"


def link_pair(
    forward: Array,
    backward: Array,
    settings: LinkSettings,
    source_spans: Array | None = None,
    target_spans: Array | None = None,
    counts: Counter[str] | None = None,
) -> Array:
    """Rows of (source start, source stop, target start, target stop). A side without spans is a string.

    The matrices are those of `lexicon.pair_matrices`, and are changed.
    """
    sources = all_spans(len(forward) - 1) if source_spans is None else source_spans
    targets = all_spans(len(backward) - 1) if target_spans is None else target_spans
    links, steps = NO_LINKS, 1 if settings.rescore else len(sources)
    while True:
        add_null_defaults(forward)
        add_null_defaults(backward)
        if settings.search == "full" and not len(links):
            try:
                return select_fully(forward, backward, sources, targets, settings.budget)
            except OverBudgetError:
                (Counter() if counts is None else counts)[OVER_BUDGET] += 1
        known = len(links)
        links = select_greedily(forward, backward, sources, targets, links, settings.skip, settings.span1, steps)
        if not settings.rescore or len(links) == known:
            return links
        for link in links[known:].tolist():
            _separate(forward, backward, *link)


def _separate(forward: Array, backward: Array, start: int, stop: int, target_start: int, target_stop: int) -> None:
    """Rescoring: no word inside a link may translate a word outside it."""
    sources, targets = np.arange(len(forward) - 1), np.arange(len(backward) - 1)
    across = np.not_equal.outer(
        (start <= sources) & (sources < stop), (target_start <= targets) & (targets < target_stop)
    )
    forward[:-1, :-1][across] = 0
    backward[:-1, :-1][across.T] = 0
