"""The joint model's scores: for each option's words on their own, in the search, and for whole translations."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import int64, kernel, lean_kernel
from tmgraft.core.kernels.hash_table import FREE, find, mix, new_table
from tmgraft.drafting.models import Models
from tmgraft.smt.decoder.options import REORDERED_PHRASE, Options
from tmgraft.smt.decoder.search import NONE
from tmgraft.smt.joint.model import (
    EDGE,
    HIDDEN,
    HISTORY,
    UNKNOWN,
    WINDOW,
    JointModel,
    Network,
    activate,
    add_product,
    add_scaled,
    score_word,
)
from tmgraft.smt.phrases.table import PhraseArrays
from tmgraft.text.types import Draft

# What the model scores lower than this it has not learned, and a word that it lacks gets no more.
LOWEST, UNKNOWN_SCORE = -14.0, -7.0


class Joint(NamedTuple):
    """One input's `contexts`; and for each word of its options, the network's id and the input position it renders."""

    contexts: Array
    words: Array
    centres: Array

    def with_copies(self, positions: Array) -> Joint:
        words = np.append(self.words, np.full(len(positions), UNKNOWN, np.int32))
        return Joint(self.contexts, words, np.append(self.centres, positions.astype(np.int32)))


def joint_of(models: Models, model: JointModel, source: Sequence[str], options: Options, patch: Draft | None) -> Joint:
    """The words of the `patch` are the options' last."""
    ids = models.network_ids
    rows = np.repeat(options.rows, options.rows["word_count"])
    offsets = np.arange(len(rows), dtype=np.int32) - rows["first_word"]
    centres = rows["start"] + offsets * (rows["stop"] - rows["start"]) // rows["word_count"]
    for kind, table in models.decoder.tables.items():
        if kind != REORDERED_PHRASE:
            fill_table_centres(options, table.arrays, kind, centres)
    if patch and patch.words:
        centres[-len(patch.words) :] = linked_centres(patch.alignment, len(patch.words), len(source))
    words = np.where(options.words < len(ids), ids.take(options.words, mode="clip"), UNKNOWN).astype(np.int32)
    return Joint(model.contexts(list(map(models.gaps.stand_in, source))), words, centres)


def linked_centres(links: list[tuple[int, int]], size: int, last: int) -> list[int]:
    """As in training: a word's middle link, or else the next word's."""
    centres = [last] * (size + 1)
    for position in range(size - 1, -1, -1):
        own = sorted(source for source, target in links if target == position)
        centres[position] = own[len(own) // 2] if own else centres[position + 1]
    return centres[:-1]


@lean_kernel
def fill_table_centres(options: Options, table: PhraseArrays, kind: int, centres: Array) -> None:
    """An unlinked word at the end of its phrase goes with the source word after the phrase."""
    for index in range(len(options.rows)):
        row = options.rows[index]
        if row.kind != kind:
            continue
        entry, centre = table.entries[row.reference], int64(row.stop)
        links = table.links[table.first_link[entry.shape] : table.first_link[entry.shape + 1]]
        for offset in range(row.word_count - 1, -1, -1):
            count = 0
            for link in range(len(links)):
                count += links[link, 1] == offset
            wanted = count // 2
            for link in range(len(links)):
                if links[link, 1] == offset:
                    centre = row.start + links[link, 0] if wanted == 0 else centre
                    wanted -= 1
            centres[row.first_word + offset] = centre


@kernel
def option_scores(network: Network, joint: Joint, options: Options) -> Array:
    """With the history hidden, a word's score depends only on the input, so that the search can use it."""
    hidden = np.zeros(len(network.first_bias), np.float32)
    for place in range(HISTORY):
        add_product(hidden, network.target[HIDDEN], network.first[WINDOW + place])
    states = np.empty((len(joint.contexts), network.second.shape[1]), np.float32)
    for position in range(len(states)):
        activate(network, hidden + joint.contexts[position], states[position])
    table, known, scores = new_table(len(joint.words)), np.empty(len(joint.words)), np.zeros(len(options.rows))
    for index in range(len(options.rows)):
        row = options.rows[index]
        for place in range(row.first_word, row.first_word + row.word_count):
            key = mix(mix(int64(0), int64(joint.words[place])), int64(joint.centres[place]))
            entry = table[find(table, key)]
            if entry.value == FREE:
                entry.key, entry.value = key, place
                known[place] = _bounded(network, states[joint.centres[place]], int64(joint.words[place]))
            scores[index] += known[entry.value]
    return scores


@kernel
def translation_scores(network: Network, joint: Joint, options: Options, paths: Array) -> Array:
    """The translations share most of their contexts, and each distinct one is worked out once."""
    room = int64(len(paths))
    for index in paths.ravel():
        room += options.rows[index].word_count if index != NONE else 0
    table, states = new_table(room), np.empty((room, network.second.shape[1]), np.float32)
    shares, slots = np.empty((room + 1, HISTORY, len(network.first_bias)), np.float32), new_table(room + 1)
    hidden, history = np.empty(len(network.first_bias), np.float32), np.empty(HISTORY, np.int64)
    scores, count, distinct = np.zeros(len(paths)), 0, int64(0)
    for rank in range(len(paths)):
        history[:] = EDGE
        places = [NONE][:0]
        for index in paths[rank]:
            if index != NONE:
                places.extend(
                    range(
                        options.rows[index].first_word, options.rows[index].first_word + options.rows[index].word_count
                    )
                )
        places.append(NONE)
        for place in places:
            word = int64(joint.words[place] if place != NONE else EDGE)
            centre = int64(joint.centres[place] if place != NONE else len(joint.contexts) - 1)
            key = centre
            for earlier in history:
                key = mix(mix(key, int64(0)), int64(earlier))
            entry = table[find(table, key)]
            if entry.value == FREE:
                entry.key, entry.value, count = key, count, count + 1
                distinct = _first_layer(network, joint.contexts[centre], history, shares, slots, distinct, hidden)
                activate(network, hidden, states[entry.value])
            scores[rank] += _bounded(network, states[entry.value], word)
            for back in range(HISTORY - 1, -1, -1):
                history[back] = history[back - 1] if back else word
    return scores


@lean_kernel
def _first_layer(
    network: Network, context: Array, history: Array, shares: Array, slots: Array, count: int, hidden: Array
) -> int:
    """`shares` keeps what each word adds from each place of the history. Returns the number of words in it."""
    for index in range(len(hidden)):
        hidden[index] = context[index]
    for place in range(HISTORY):
        entry = slots[find(slots, history[place])]
        if entry.value == FREE:
            entry.key, entry.value, count = history[place], count, count + 1
            for back in range(HISTORY):
                shares[entry.value, back] = 0
                add_product(shares[entry.value, back], network.target[history[place]], network.first[WINDOW + back])
        add_scaled(hidden, shares[entry.value, place], np.float32(1))
    return count


@lean_kernel
def _bounded(network: Network, state: Array, word: int) -> float:
    return UNKNOWN_SCORE if word == UNKNOWN else min(max(score_word(network, state, word), LOWEST), 0.0)
