"""The full search of Zhechev and Way (2008): the compatible set of links with the greatest total score."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.treebank.greedy import TIE
from tmgraft.treebank.hypotheses import best_hypotheses, unlinked_side
from tmgraft.treebank.well_formed import compatible

MOST_HYPOTHESES = 4000


class OverBudgetError(Exception):
    """The search would take more steps than it is allowed."""


def select_fully(forward: Array, backward: Array, source_spans: Array, target_spans: Array, budget: int) -> Array:
    """The links that all the best sets share.

    Scores span hundreds of orders of magnitude, so they are summed as exact integers; otherwise small links would
    vanish beside large ones. Sets of hypotheses that do not constrain each other are searched apart.
    """
    source, target = unlinked_side(forward, source_spans), unlinked_side(backward, target_spans)
    ranked = best_hypotheses(source, target, MOST_HYPOTHESES + 1, False)
    if len(ranked) > MOST_HYPOTHESES:
        raise OverBudgetError
    links = np.hstack([source_spans[ranked["source"]], target_spans[ranked["target"]]])
    conflicts = [
        int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little") for row in ~compatible(links, links)
    ]
    search = _Search(exact_weights(ranked["score"]), conflicts, budget)
    chosen = search.best((1 << len(links)) - 1)[1]
    return links[[index for index in range(len(links)) if chosen >> index & 1]]


def exact_weights(falling_logs: Array) -> list[int]:
    """Integers in proportion to the scores; tied scores get the same one."""
    weights: list[int] = []
    for index, score in enumerate(falling_logs.tolist()):
        exponent, fraction = divmod((score - falling_logs[-1]) / np.log(2), 1)
        tied = index and falling_logs[index - 1] - score < TIE
        weights.append(weights[-1] if tied else int(2 ** (fraction + 40)) << int(exponent))
    return weights


class _Search:
    """Sets of hypotheses are bit masks, with the best hypothesis in the lowest bit."""

    def __init__(self, weights: list[int], conflicts: list[int], budget: int) -> None:
        self.weights, self.conflicts, self.budget = weights, conflicts, budget

    def best(self, candidates: int) -> tuple[int, int]:
        """The greatest total, and the hypotheses that every set with that total holds."""
        total, shared = 0, 0
        while candidates:
            group = self._connected(candidates)
            candidates &= ~group
            group_total, group_shared = 0, 0
            # Take the best hypothesis left, or do without it and try the next, while the rest can still win.
            while group and self._bound(group) >= group_total:
                index = (group & -group).bit_length() - 1
                rest_total, rest_shared = self.best(group & ~self.conflicts[index])
                found, members = rest_total + self.weights[index], rest_shared | 1 << index
                if found >= group_total:
                    group_total, group_shared = found, members if found > group_total else members & group_shared
                group &= group - 1
            total, shared = total + group_total, shared | group_shared
        return total, shared

    def _connected(self, candidates: int) -> int:
        group = frontier = candidates & -candidates
        while frontier and group != candidates:
            reached = self.conflicts[frontier.bit_length() - 1] & candidates & ~group
            frontier = (frontier ^ 1 << frontier.bit_length() - 1) | reached
            group |= reached
        return group

    def _bound(self, candidates: int) -> int:
        """Cover the candidates with groups that all conflict; each gives at most its best."""
        bound = 0
        while candidates:
            self.budget -= 1
            if self.budget < 0:
                raise OverBudgetError
            bound += self.weights[(candidates & -candidates).bit_length() - 1]
            clique = candidates
            while clique:
                member = clique & -clique
                candidates ^= member
                clique &= self.conflicts[member.bit_length() - 1] & ~member
        return bound
