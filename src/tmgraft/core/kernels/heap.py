"""A binary max-heap of (priority, item) records in an array that the caller sizes."""

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.core.kernels.compiler import lean_kernel

HEAP_ENTRY = np.dtype([("priority", np.float64), ("item", np.int64)])


@lean_kernel
def push(heap: Array, size: int, priority: float, item: int) -> int:
    """Add an item and return the new size."""
    place = size
    while place > 0 and heap[(place - 1) >> 1].priority < priority:
        parent = heap[(place - 1) >> 1]
        heap[place].priority, heap[place].item = parent.priority, parent.item
        place = (place - 1) >> 1
    heap[place].priority, heap[place].item = priority, item
    return size + 1


@lean_kernel
def pop(heap: Array, size: int) -> int:
    """Drop `heap[0]` and return the new size."""
    size -= 1
    priority, item, place = heap[size].priority, heap[size].item, 0
    while 2 * place + 1 < size:
        below = 2 * place + 1
        below += below + 1 < size and heap[below + 1].priority > heap[below].priority
        if heap[below].priority <= priority:
            break
        heap[place].priority, heap[place].item = heap[below].priority, heap[below].item
        place = below
    heap[place].priority, heap[place].item = priority, item
    return size
