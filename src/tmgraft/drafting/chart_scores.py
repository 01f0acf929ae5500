"""What the engine's other models say of a sentence's edges and paths: lost and added words, and the neural score."""

from collections.abc import Sequence

import numpy as np

from tmgraft.checks.coverage import NO_STEMS
from tmgraft.core.arrays import Array, offsets_of
from tmgraft.drafting.joint_scores import joint_of, option_scores, translation_scores
from tmgraft.drafting.models import Models
from tmgraft.smt.decoder.options import COPIED, OPTION, PHRASE, WHOLE, Options
from tmgraft.smt.decoder.search import NONE
from tmgraft.transducers.chart.best_path import Choices

# About what a sound word loses by the neural model. It is given back, so that one word cost suits engines without it.
USUAL_LOSS = 1.3
NO_FEATURES = np.zeros((0, 0), np.float32)


class ModelJudge:
    def __init__(self, models: Models, words: Sequence[str]) -> None:
        self._models, self._words = models, words
        self.ranks_paths = models.neural is not None

    def of_choices(self, choices: Choices, given: int, entries: Array) -> Array:
        """The first choices are `given`, and not judged. The last are these `entries` of the phrase table."""
        rows, first = np.zeros(len(choices.costs), OPTION), len(choices.costs) - len(entries)
        rows["start"], rows["stop"] = choices.nodes.T
        rows["first_word"], rows["word_count"] = offsets_of(choices.lengths)[:-1], choices.lengths
        rows["kind"][:given], rows["kind"][given:first], rows["kind"][first:] = COPIED, WHOLE, PHRASE
        rows["reference"][first:] = entries
        self._options = Options(rows, NO_FEATURES, NO_FEATURES, choices.words.astype(np.int32))
        faults = self._models.coverage(self._words, self._options, (NO_STEMS, NO_STEMS)).features
        scores = np.zeros(len(rows))
        if neural := self._models.neural:
            self._joint = joint_of(self._models, neural, self._words, self._options, None)
            # A pattern that matched with edits may be longer than what is left of the input.
            np.minimum(self._joint.centres, len(self._words), out=self._joint.centres)
            scores = option_scores(neural.network, self._joint, self._options) + USUAL_LOSS * choices.lengths
        self._excused = np.append(scores[:given], np.zeros(len(rows) - given))
        return np.column_stack([-faults, scores - self._excused])

    def of_paths(self, paths: Sequence[Sequence[int]]) -> Array:
        if not self._models.neural:
            return np.zeros(len(paths))
        table = np.full((len(paths), len(self._words)), NONE, np.int32)
        for row, path in zip(table, paths, strict=True):
            row[: len(path)] = path
        refunds = ((USUAL_LOSS * self._options.rows["word_count"] - self._excused)[table] * (table != NONE)).sum(axis=1)
        return translation_scores(self._models.neural.network, self._joint, self._options, table) + refunds
