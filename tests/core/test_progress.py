import io
import itertools
import sys

import pytest

from tmgraft.build.display import display
from tmgraft.build.forecast import Forecast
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
    with display() as show:
        show("tmgraft: tune: done in 2.0 s\n")
        show("tmgraft: 3 of 30 steps (10%) done, about 4 min left\n")
    said = sys.stderr.getvalue()
    assert said.count("\n") == 1 and "tune: done in 2.0 s\n" in said and "| 3 of 30 steps, about 4 min left" in said


def test_the_forecast_follows_the_pace_of_each_kind_of_job_and_no_core_shortens_one():
    forecast = Forecast()
    forecast.finished("a rule of the user's", 6)
    assert forecast.seconds_left([("another", 0)] * 10, cores=2) == 30
    assert forecast.seconds_left([("train_neural_model", 50), ("another", 0)], cores=8) == 100
    assert [time_left(one) for one in (1, 400, 9000)] == ["about 5 s left", "about 7 min left", "about 2.5 h left"]


@pytest.mark.parametrize("may_fork", [False, True])
def test_items_are_taken_only_a_little_ahead_of_their_results(may_fork):
    items = itertools.count()
    results = spread(abs, items, 10**9, 2, may_fork)
    assert list(itertools.islice(results, 2000)) == list(range(2000))
    results.close()
    assert next(items) < 3000
