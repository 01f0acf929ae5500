"""Fill what is missing in the project's locale files, with an engine for each language."""

import argparse
import sys
from collections.abc import Sequence

from tmgraft.cli.common import add_cores, add_llm, add_settings, share
from tmgraft.cli.projects import add_targets, chosen_languages, report_faults, shown
from tmgraft.core.errors import SettingsError, TmgraftError
from tmgraft.core.messages import MESSAGE_PREFIX, describe
from tmgraft.project.project import Project
from tmgraft.project.sync import Drafted, Options, Result, sync
from tmgraft.settings.overrides import merge, parse_assignments

# So many messages of each kind are listed for a language, unless all are asked for.
LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_targets(parser, "only this language, which may be a new one")
    parser.add_argument("--nmt", metavar="MODEL", help="also use a pretrained model: auto, a hub name or a folder")
    add_llm(parser)
    parser.add_argument("--min-confidence", type=share, metavar="X", help="list weaker drafts, and do not write them")
    parser.add_argument("--redraft", action="store_true", help="also replace stale translations and earlier drafts")
    parser.add_argument("--dry-run", action="store_true", help="list the drafts, and change no locale file")
    parser.add_argument("--all", action="store_true", help=f"list every message, and not only {LISTED} of each kind")
    add_settings(parser)
    add_cores(parser)


def run(arguments: argparse.Namespace) -> int:
    project = Project()
    options, faults = _options(project, arguments), project.source_faults()
    languages = chosen_languages(project, arguments.target)
    if not languages and not faults:
        raise SettingsError("The project has no translations yet. Start a language with --target CODE.")
    for language in languages:
        try:
            result = sync(project, language, options)
        except (TmgraftError, OSError) as error:
            faults.append(f"{language}: " * (not isinstance(error, SettingsError)) + describe(error))
            continue
        faults += result.faults
        _report(language, result, options, None if arguments.all else LISTED)
    return report_faults(faults)


def _options(project: Project, arguments: argparse.Namespace) -> Options:
    """A mistake here is reported once, before any engine is built."""
    if bool(arguments.llm) != bool(arguments.llm_model):
        raise SettingsError("An endpoint needs both its address and a model: --llm URL --llm-model NAME.")
    if arguments.llm:
        from tmgraft.nmt.endpoint import Endpoint

        Endpoint.checked(arguments.llm, arguments.llm_model)
    model = arguments.nmt or project.config.nmt
    overrides = merge(merge({}, {"nmt.model": model} if model else {}), parse_assignments(arguments.set))
    given = arguments.min_confidence
    return Options(
        project.config.min_confidence if given is None else given,
        overrides,
        (arguments.llm, arguments.llm_model) if arguments.llm else None,
        arguments.redraft,
        arguments.dry_run,
        arguments.cores,
    )


def _report(language: str, result: Result, options: Options, most: int | None) -> None:
    counts = {
        "to write" if options.dry_run else "written": len(result.written),
        "doubtful and not written": len(result.doubtful),
        "with an error and not written": len(result.failed),
        "stale": len(result.stale),
        "not drafted": result.undrafted,
    }
    summary = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    print(f"{language}: {summary or ('nothing written' if result.faults else 'up to date')}")
    replaced = [one.string for one in result.written if one.string.target and not one.string.is_ours]
    _list("draft", [_line(one) for one in result.written] if options.dry_run or not most else [], most)
    _list("replaced", [f"{one.place}: {shown(one.name)}: was {one.target!r}" for one in replaced], None)
    _list("doubtful", [_line(one) for one in sorted(result.doubtful, key=lambda one: -one.draft.confidence)], most)
    _list(
        "error",
        [f"{one.string.place}: {shown(one.string.name)}: {shown(one.draft.error)}" for one in result.failed],
        most,
    )
    _list(
        "stale",
        [f"{one.place}: {shown(one.name)}: the source is now {shown(one.source)!r}" for one in result.stale],
        most,
    )
    if result.lacks_memory:
        remedy = "Give --nmt with a model that knows it, or --llm, or translate some strings first."
        print(f"{MESSAGE_PREFIX}{language} has no translations to learn from. {remedy}", file=sys.stderr)
    sys.stdout.flush()


def _line(one: Drafted) -> str:
    texts = f"{shown(one.string.source)} -> {shown(one.draft.text)}"
    warning = "".join(f" ({shown(first)})" for first in one.draft.warnings[:1])
    return f"{one.string.place}: {one.draft.confidence:.2f} {texts}{warning}"


def _list(what: str, lines: Sequence[str], most: int | None) -> None:
    for line in lines[:most]:
        print(f"  {what} {line}")
    if most and len(lines) > most:
        print(f"  and {len(lines) - most:,} more; --all lists them")
