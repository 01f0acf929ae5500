from contextlib import suppress

import pytest

from tmgraft.core.lockstep import in_batch, map_in_lockstep, next_step
from tmgraft.core.parallel import spread


def test_each_step_is_done_for_the_whole_batch_before_the_next_and_a_shortcut_keeps_its_place():
    done = []

    def work(item):
        for step in ("first", "second") if item != "b" else ():
            next_step(step)
            done.append(f"{step} {item}")
        return item.upper()

    assert map_in_lockstep(work, "abc") == ["A", "B", "C"]
    assert done == ["first a", "first c", "second a", "second c"]
    assert work("d") == "D"


def test_an_error_in_one_item_is_raised_and_the_others_are_wound_up():
    closed = []

    def work(item):
        try:
            next_step("divide")
            return 1 / item
        finally:
            closed.append(item)

    with pytest.raises(ZeroDivisionError):
        map_in_lockstep(work, [1, 0, 2])
    assert sorted(closed) == [0, 1, 2]


@pytest.mark.parametrize(("cores", "may_fork"), [(1, False), (2, False), (2, True)])
def test_steps_keep_the_order_of_results_in_threads_and_forks(cores, may_fork):
    def work(item):
        for step in range(item % 4):
            next_step(str(step))
        return -item

    assert list(spread(work, range(500), 500, cores, may_fork)) == [-item for item in range(500)]


def test_the_members_of_a_batch_share_one_call_and_a_bad_item_costs_only_its_own_result():
    calls = []

    def inverses(numbers):
        calls.append(numbers)
        return [1 / number for number in numbers]

    def work(numbers):
        with suppress(ZeroDivisionError):
            return in_batch(inverses, numbers)

    assert (map_in_lockstep(work, [[1, 2], [], [4]]), calls) == ([[1, 0.5], [], [0.25]], [[1, 2, 4]])
    assert map_in_lockstep(work, [[1], [0], [4]]) == [[1], None, [0.25]]
