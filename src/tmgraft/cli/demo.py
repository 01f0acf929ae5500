"""Build an engine from JupyterLab's French messages, then show how it translates messages that it has not seen."""

import argparse
import json
import shlex
import shutil
import sys
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from tmgraft.core.extras import require_extra
from tmgraft.core.files.atomic import write_atomically
from tmgraft.formats.segment import Segment, Unit

LANGUAGE_PACK = "jupyterlab_language_pack_fr_FR"
CONTEXT_SEPARATOR = "\x04"
MEMORY = "jupyterlab.tmx"
# By default a twentieth is held out, and the scores of so few short messages are off by several points.
HELD_OUT = {"dev": 160, "test": 800, "largest_share": 0.25}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to build in")


def run(arguments: argparse.Namespace) -> None:
    folder, units = arguments.out, list(demo_units())
    print(
        f"Building an English-French engine from {len(units):,} messages of JupyterLab, in {folder}.\n"
        "The first build on a machine also compiles tmgraft's inner loops, which takes about half a minute.",
        flush=True,
    )
    # These take a second to import, and the user should not wait for the first line.
    from tmgraft.build.layout import RESULTS
    from tmgraft.build.runner import run_workflow
    from tmgraft.cli.demo_results import SHOWN_MODES, samples, score_summary
    from tmgraft.formats.bilingual.tmx_writer import tmx_lines

    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(folder / MEMORY, "".join(tmx_lines(((unit, {}) for unit in units), "en", "fr")).encode())
    settings = {"memories": [MEMORY], "source": "en", "target": "fr", "held_out": HELD_OUT}
    settings |= {"evaluation": {"modes": list(SHOWN_MODES)}}
    run_workflow(folder, settings, ["--set-threads", "evaluate=2", "--cores", "all"], verbose=False)
    print("", samples(folder), score_summary(folder), sep="\n")
    tmgraft, own = shlex.join(_own_command()), shlex.quote(str(folder))
    memory, model = (shlex.quote(str(path)) for path in (folder / MEMORY, folder / "pretrained"))
    pip = shlex.join([_shortest(Path(sys.executable)), "-m", "pip"])
    print(
        f"Open {folder / RESULTS / 'report.html'} in a browser. Then try a line of your own, or the editor:\n\n"
        f"    echo 'Open a new terminal' | {tmgraft} translate {own}\n"
        f"    {tmgraft} serve {own}\n\n"
        "This engine knows only the words of its memory. For better drafts, add a pretrained model:\n\n"
        f"    {pip} install '.[nmt]'\n"
        f"    {tmgraft} build {memory} --source en --target fr --nmt auto --out {model}"
    )


def _own_command() -> list[str]:
    """Return what starts this tmgraft from the user's shell, in which its environment may not be active."""
    script, on_path = Path(sys.executable).with_name("tmgraft"), shutil.which("tmgraft")
    if not script.exists():
        return [sys.executable, "-m", "tmgraft"]
    return ["tmgraft" if on_path and script.samefile(on_path) else _shortest(script)]


def _shortest(program: Path) -> str:
    return str(program.relative_to(Path.cwd()) if program.parent.parent.is_relative_to(Path.cwd()) else program)


def demo_units() -> Iterator[Unit]:
    """The messages of the language pack (BSD licence, by the Jupyter translators), each in its singular form."""
    require_extra("demo", "The demo")
    catalogues = files(LANGUAGE_PACK) / "locale" / "fr_FR" / "LC_MESSAGES"
    for name in sorted(file.name for file in catalogues.iterdir() if file.name.endswith(".json")):
        for message, forms in json.loads((catalogues / name).read_bytes()).items():
            if message and forms[0]:
                yield Unit(Segment(message.rpartition(CONTEXT_SEPARATOR)[2].strip()), Segment(forms[0].strip()))
