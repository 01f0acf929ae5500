"""Approve drafts and stale translations as they stand. They then count as a person's, and are learned from."""

import argparse
from fnmatch import fnmatchcase

from tmgraft.cli.projects import add_targets, chosen_languages, report_faults
from tmgraft.core.errors import SettingsError
from tmgraft.project.project import Project
from tmgraft.project.strings import by_message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("keys", nargs="+", metavar="KEY", help="a key, or a pattern such as 'settings.*' or '*'")
    add_targets(parser)


def run(arguments: argparse.Namespace) -> int:
    project, faults, total = Project(), list[str](), 0
    for language in chosen_languages(project, arguments.target):
        survey = project.survey(language)
        chosen = [
            one
            for one in survey.strings
            if one.state in ("drafted", "stale")
            and any(key in (one.key, one.name) or fnmatchcase(one.key, key) for key in arguments.keys)
        ]
        project.confirm({one: one.target or "" for one in chosen})
        faults, total = faults + survey.faults, total + len(chosen)
        if chosen:
            print(f"{language}: {len(by_message(chosen)):,} approved")
    if not total and not faults:
        raise SettingsError("No draft or stale translation has such a key. See 'tmgraft status --list drafted'.")
    return report_faults(faults)
