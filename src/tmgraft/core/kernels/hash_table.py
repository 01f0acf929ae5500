"""A hash table with linear probing, from 64-bit keys to numbers of 0 or more, for compiled code.

A key that stands for several numbers is made with `mix`, and two such keys are taken to be equal only if their numbers
are. To insert, find the slot and fill in its `key` and `value`.
"""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import kernel, lean_kernel

ENTRY = np.dtype([("key", np.int64), ("value", np.int64)])
FREE = -1
# The odd multiplier of xorshift64* (Vigna 2016). A product's high bits depend on all of the other factor's.
MULTIPLIER = 0x2545F4914F6CDD1D
# Probes stay short while at most half of the slots are taken.
SLOTS_PER_KEY = 2


@kernel
def new_table(keys: int) -> Array:
    """An empty table with room for so many keys."""
    slots = 2
    while slots < SLOTS_PER_KEY * keys:
        slots *= 2
    table = np.empty(slots, ENTRY)
    clear(table)
    return table


@lean_kernel
def clear(table: Array) -> None:
    for slot in range(len(table)):
        table[slot].value = FREE


@lean_kernel
def find(table: Array, key: int) -> int:
    """The key's slot, or else the one where it belongs, whose value is FREE."""
    mask = len(table) - 1
    slot = (key * MULTIPLIER >> 32) & mask
    while table[slot].value != FREE and table[slot].key != key:
        slot = (slot + 1) & mask
    return slot


@lean_kernel
def mix(key: int, number: int) -> int:
    """The key of a sequence that goes on with `number`. The empty sequence's is 0."""
    return (key + number + 1) * MULTIPLIER
