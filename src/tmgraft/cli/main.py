"""The `tmgraft` command. Each subcommand is a module of this package, imported only when it is called."""

import argparse
import io
import logging
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from tmgraft.cli.common import Output
from tmgraft.core.errors import TmgraftError
from tmgraft.core.files.inputs import check_writable, note_input, protecting_inputs
from tmgraft.core.garbage import collect_seldom
from tmgraft.core.messages import ERROR_PREFIX, MESSAGE_PREFIX, describe
from tmgraft.core.processes import Terminated, raise_on_signals

COMMAND_GROUPS = {
    "Try it": {
        "demo": "build and try a small English-French engine",
    },
    "Translate with a translation memory": {
        "build": "build an engine and a treebank from translation memories",
        "translate": "translate text, a bilingual file, a document or a folder",
        "serve": "open the editor, and serve CAT tools",
        "corrections": "list or withdraw an engine's corrections",
        "pack": "copy an engine with its corrections to a folder or zip file",
        "store": "load or export the memory that a team shares in PostgreSQL",
    },
    "Keep a repository's locale files translated": {
        "init": "find a repository's locale files, and write tmgraft.yaml",
        "sync": "fill what is missing in a repository's locale files",
        "status": "count what is translated, drafted, stale and missing",
        "approve": "approve drafts and stale translations in a repository",
    },
    "Judge translations and builds": {
        "check": "find broken placeholders and lost words in any translation",
        "evaluate": "score an engine on a test set, by fuzzy-match band",
        "history": "list a folder's builds, with their scores",
        "diff": "compare two builds on the same segments",
        "rollback": "return to the engine of an earlier build",
        "prune": "delete the results that the latest build does not use",
    },
    "Prepare a memory": {
        "extract": "print the segment pairs of translation memories",
        "align": "align two documents by sentence, and print the pairs as TMX",
    },
    "Do research with the parts": {
        "link": "run the bare sub-tree aligner",
        "decode": "run the bare decoder on tokenised lines",
        "export": "write an engine as a folder that Moses runs",
        "lattice": "translate word lattices from a speech recogniser",
    },
}
COMMANDS = {name: summary for group in COMMAND_GROUPS.values() for name, summary in group.items()}
SIGNAL_STATUS, STANDARD_INPUT = 128, 0


def program() -> None:
    """The entry point. No command multiplies large matrices, and idle BLAS threads only cost time at the start."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    collect_seldom()
    raise_on_signals()
    sys.exit(main())


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and give the exit status."""
    _use_utf8()
    logging.basicConfig(format=f"{MESSAGE_PREFIX}%(message)s", level=logging.WARNING)
    try:
        with protecting_inputs():
            status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output once more as it exits, and would complain of the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SIGNAL_STATUS + getattr(signal, "SIGPIPE", 0)
    except Terminated as ending:
        with suppress(OSError):  # after SIGHUP there may be no terminal
            print(f"{MESSAGE_PREFIX}stopped by {ending.signal.name}", file=sys.stderr)
        return SIGNAL_STATUS + ending.signal
    except KeyboardInterrupt:
        return SIGNAL_STATUS + signal.SIGINT
    except (TmgraftError, OSError) as error:
        print(ERROR_PREFIX + describe(error), file=sys.stderr)
        return 1
    return status


def _run(argv: list[str]) -> int:
    name = _command_parser().parse_args(argv[:1]).command
    command = import_module(f"tmgraft.cli.{name.replace('-', '_')}")
    parser = argparse.ArgumentParser(prog=f"tmgraft {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    own, passed_on = argv[1:], []
    if parser.get_default("passed_on") is not None and "--" in own:
        own, passed_on = own[: own.index("--")], own[own.index("--") + 1 :]
    has_subcommands = any(action.nargs == argparse.PARSER for action in parser._actions)
    parse = parser.parse_args if has_subcommands else parser.parse_intermixed_args
    arguments = parse(own, argparse.Namespace(passed_on=passed_on))
    _check_paths(arguments)
    return command.run(arguments) or 0


def _check_paths(arguments: argparse.Namespace) -> None:
    """Refuse an output that names an input before any work is done. Inputs inside a folder are found as it is read."""
    # A command whose `out` may be a folder, or a job that is filled in place, checks that one itself.
    given = (value for name, value in vars(arguments).items() if name != "out" or isinstance(value, Output))
    values = (one for value in given for one in (value if isinstance(value, list) else [value]))
    paths = [one for one in values if isinstance(one, Path) and one != Path("-")]
    note_input(STANDARD_INPUT)
    for path in (path for path in paths if not isinstance(path, Output)):
        note_input(path)
    for path in (path for path in paths if isinstance(path, Output)):
        check_writable(path)


def _command_parser() -> argparse.ArgumentParser:
    groups = (
        f"{title}:\n" + "".join(f"  {name:<13}{summary}\n" for name, summary in group.items())
        for title, group in COMMAND_GROUPS.items()
    )
    parser = argparse.ArgumentParser(
        prog="tmgraft",
        description="\n".join(["Draft translations from your own translation memory.\n", *groups]),
        epilog="Run 'tmgraft COMMAND --help' for a command's arguments.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        suggest_on_error=True,
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="show the version and exit")
    parser.add_argument("command", metavar="COMMAND", choices=COMMANDS, help="one of the commands above")
    return parser


class _PrintVersion(argparse.Action):
    """Looks the version up only on request, since reading package metadata slows every start."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"tmgraft {version('tmgraft')}")
        parser.exit()


def _use_utf8() -> None:
    for stream, errors in ((sys.stdin, "strict"), (sys.stdout, "strict"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)
