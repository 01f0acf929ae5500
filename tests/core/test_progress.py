import io
import itertools
import sys

import pytest

from tmgraft.build.runner import _relay
from tmgraft.core.parallel import spread
from tmgraft.core.progress import Bar, time_left, with_progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def clock(monkeypatch):
    """Each look at it takes four seconds."""
    monkeypatch.setattr("tmgraft.core.progress.time", type("Clock", (), {"monotonic": itertools.count(0, 4).__next__}))


def test_a_log_gets_a_plain_line_now_and_then(clock, capsys):
    assert list(with_progress(range(9), 9, "segments", Bar())) == list(range(9))
    said = "tmgraft: 4 of 9 segments, about 20 s left\ntmgraft: 7 of 9 segments, about 10 s left\n"
    assert capsys.readouterr().err == said


def test_a_terminal_gets_a_bar_that_leaves_no_line(clock, monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    list(with_progress(range(4), 4, "segments", Bar()))
    said = sys.stderr.getvalue()
    assert " 50%|" in said and "| 2 of 4 segments, about 10 s left" in said and "\n" not in said


def test_a_build_on_a_terminal_has_its_steps_in_a_bar_below_the_other_lines(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    _relay(["tmgraft: tune: done in 2.0 s\n", "tmgraft: 3 of 30 steps (10%) done\n"])
    said = sys.stderr.getvalue()
    assert said.count("\n") == 1 and "tune: done in 2.0 s\n" in said and "| 3 of 30 steps" in said


def test_the_time_left_is_rounded():
    assert [time_left(one) for one in (1, 400, 9000)] == ["about 5 s left", "about 7 min left", "about 2.5 h left"]


@pytest.mark.parametrize("may_fork", [False, True])
def test_items_are_taken_only_a_little_ahead_of_their_results(may_fork):
    items = itertools.count()
    results = spread(abs, items, 10**9, 2, may_fork)
    assert list(itertools.islice(results, 2000)) == list(range(2000))
    results.close()
    assert next(items) < 3000
