"""Features that depend on the output so far, other than the language model, as a deterministic automaton."""

from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array

NEUTRAL_STATE, START_SYMBOL, END_SYMBOL = 0, 1, 2


class Automaton(NamedTuple):
    """`symbols` has one for each of the options' words. Entering a state earns its row of `features`.

    These features end the feature vector. A sentence is read from `NEUTRAL_STATE`, between the start and end symbols.
    """

    symbols: Array
    transitions: Array
    features: Array


def silent_automaton(word_count: int) -> Automaton:
    return Automaton(np.zeros(word_count, np.int32), np.zeros((1, 3), np.int32), np.zeros((1, 0), np.float32))
