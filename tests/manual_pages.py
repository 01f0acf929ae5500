"""Read the examples of a page of the manual, and run them as a reader would."""

import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz
from servers import serving

SHOWN_URL = "http://127.0.0.1:2737/"
# Another processor may round a score otherwise, and then a draft can differ by a word.
SIMILAR = 80


class Step(NamedTuple):
    command: str
    shown: list[str]


def steps_of(markdown):
    """The commands of the `console` blocks, each with the lines that the page shows after it."""
    steps = []
    for block in re.findall(r"(?ms)^```console\n(.*?)^```", markdown):
        for step in re.split(r"(?m)^\$ ", block.replace("\\\n", ""))[1:]:
            command, *shown = step.splitlines()
            steps.append(Step(command, shown))
    return steps


def run_steps(steps, folder, rewrite=str):
    """Yield each step with what it printed. `cat` of a file that is not there makes that file, and pip is not run."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    with ExitStack() as servers:
        url = SHOWN_URL
        for step in steps:
            words = shlex.split(step.command, comments=True)
            if words[0] == "cat" and not (folder / words[1]).exists():
                (folder / words[1]).write_text("\n".join([*step.shown, ""]), encoding="utf-8")
            elif words[:2] == ["tmgraft", "serve"]:
                url = servers.enter_context(serving(*words[2:], cwd=folder)).url
                yield step, f"Serving on {SHOWN_URL}"
            elif words[0] != "pip":
                command = ["bash", "-c", rewrite(step.command).replace(SHOWN_URL, url)]
                streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
                done = subprocess.run(command, cwd=folder, env=environment, **streams)
                finds_errors = words[:2] == ["tmgraft", "check"] and any(": error " in line for line in step.shown)
                assert done.returncode == finds_errors, f"{step.command}\n{done.stdout}"
                yield step, done.stdout


def lacking(shown, printed, similar=SIMILAR):
    """Return the shown lines that are like no printed one. Numbers and the width of columns do not count."""

    def plain(line):
        return " ".join(re.sub(r"[-+]?\d[\d.,]*", "0", line).split())

    lines = list(map(plain, printed.splitlines()))
    wanted = (line for line in shown if line.strip() not in ("", "..."))
    return [line for line in wanted if not any(fuzz.ratio(plain(line), own) >= similar for own in lines)]
