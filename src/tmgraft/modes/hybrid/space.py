"""All that the search for one input chooses among."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.adaptation.options import AdaptedOptions
from tmgraft.checks.coverage import ADDED, Coverage
from tmgraft.core.arrays import Array
from tmgraft.drafting.joint_scores import Joint
from tmgraft.drafting.plans import Plan
from tmgraft.memory.neighbours import Neighbours
from tmgraft.modes.hybrid.agreement import OTHER_SYMBOL
from tmgraft.modes.hybrid.near_pairs import NearPairs
from tmgraft.smt.decoder.automaton import Automaton
from tmgraft.smt.decoder.features import OPTION_FEATURES, UNKNOWN_WORD
from tmgraft.smt.decoder.options import COPIED, Options, given_options, join_options
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.text.types import Draft


class SearchSpace(NamedTuple):
    """It does not depend on the weights. `occurrences` has a row for each option that came from the table."""

    plan: Plan
    near: NearPairs
    options: Options
    vocabulary: OutputVocabulary
    automaton: Automaton
    occurrences: Array
    patch: Draft | None
    coverage: Coverage
    joint: Joint | None
    adapted: AdaptedOptions

    @property
    def neighbours(self) -> Neighbours:
        return self.near.neighbours

    def with_copies(self, words: Sequence[str]) -> SearchSpace:
        """A required word that no option renders may stand as it is."""
        required, rendered, omitted, features = self.coverage
        lost = np.flatnonzero(required & ~np.bitwise_or.reduce(rendered))
        if not len(lost):
            return self
        copies = given_options(COPIED, [(n, n + 1, self.vocabulary.ids([words[n]])) for n in lost.tolist()])
        padding = (0, 0), (0, self.options.features.shape[1] - OPTION_FEATURES)
        symbols = np.append(self.automaton.symbols, np.full(len(lost), OTHER_SYMBOL, np.int32))
        return self._replace(
            options=join_options(self.options, copies._replace(features=np.pad(copies.features, padding))),
            joint=self.joint and self.joint.with_copies(lost),
            automaton=self.automaton._replace(symbols=symbols),
            coverage=Coverage(
                required,
                np.append(rendered, required[lost]),
                np.pad(omitted, (0, len(lost))),
                np.pad(features, ((0, len(lost)), (0, 0))),
            ),
        )

    def handicaps(self, lacking: int) -> Array:
        """For each option, its added stems, and those of the mask `lacking` that it omits."""
        return np.asarray(self.coverage.features[:, ADDED] + np.bitwise_count(self.coverage.omitted & lacking))

    def handicapped(self, costs: Array) -> SearchSpace:
        """The costs go where an unknown word's does, which is a feature with a fixed weight of 1."""
        features = self.options.features.copy()
        features[:, UNKNOWN_WORD] -= costs
        return self._replace(options=self.options._replace(features=features))
