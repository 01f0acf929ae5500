"""Show, for each language of the project, how many messages are translated, drafted, stale and missing."""

import argparse

from tmgraft.cli.projects import add_targets, chosen_languages, report_faults, shown, status_table
from tmgraft.formats.json_lines import json_line
from tmgraft.project.project import Project
from tmgraft.project.strings import STATES, String


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_targets(parser)
    explanation = f"list the strings in this state instead; may be repeated: {', '.join(STATES)}"
    parser.add_argument("--list", action="append", default=[], choices=STATES, metavar="STATE", help=explanation)
    parser.add_argument("--json", action="store_true", help="print one object for each language, or listed string")


def run(arguments: argparse.Namespace) -> int:
    project, counts = Project(), {}
    faults = project.source_faults()
    for language in chosen_languages(project, arguments.target):
        survey = project.survey(language)
        counts[language], faults = survey.counts(), faults + survey.faults
        for one in (one for one in survey.strings if one.state in arguments.list):
            print(_json(one) if arguments.json else _line(one))
        if arguments.json and not arguments.list:
            print(json_line({"language": language} | dict(counts[language].items()) | {"faults": survey.faults}))
    if not arguments.json and not arguments.list:
        print(status_table(counts))
    return report_faults(faults)


def _line(one: String) -> str:
    target = "" if one.target is None else f" -> {shown(one.target)}"
    return f"{one.place}: {one.language} {one.state}: {shown(one.name)}: {shown(one.source)}{target}"


def _json(one: String) -> str:
    names = "language", "file", "line", "key", "form", "state", "source", "target"
    return json_line({name: getattr(one, name) for name in names})
