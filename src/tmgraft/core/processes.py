"""End a command cleanly on any signal, and leave none of its processes behind."""

import ctypes
import os
import signal
import sys
from typing import NoReturn

PR_SET_PDEATHSIG = 1
ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Terminated(KeyboardInterrupt):
    """A signal has asked the program to end. It unwinds as Ctrl-C does, so that temporary files are removed."""

    def __init__(self, number: int) -> None:
        self.signal = signal.Signals(number)


def raise_on_signals() -> None:
    """A signal that is ignored, as SIGHUP is under nohup, stays ignored."""

    def terminate(number: int, _: object) -> NoReturn:
        raise Terminated(number)

    for number in ENDING_SIGNALS:
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, terminate)


def end_with_parent(parent: int, number: int) -> None:
    """Have Linux send this process a signal when its parent ends, even by SIGKILL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(number))
        if os.getppid() != parent:
            signal.raise_signal(number)


def become_worker(parent: int) -> None:
    """Call this first in a fork. The parent alone answers signals, and the worker ends when the parent does."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    end_with_parent(parent, signal.SIGKILL)
