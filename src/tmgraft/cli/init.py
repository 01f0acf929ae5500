"""Find the locale files under this folder, and write tmgraft.yaml for them."""

import argparse
from pathlib import Path

from tmgraft.cli.projects import report_faults, status_table
from tmgraft.core.errors import SettingsError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.project.config import CONFIG, Config, checked_language, config_text
from tmgraft.project.discovery import discover, partial_variants, stated_source
from tmgraft.project.layout import inside
from tmgraft.project.project import Project


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--source", metavar="CODE", help="the language that is translated from (default: en)")


def run(arguments: argparse.Namespace) -> None:
    root = Path()
    if (root / CONFIG).exists():
        raise SettingsError(f"{CONFIG} is here already. Edit it, or delete it to look for the files again.")
    source = checked_language(arguments.source or stated_source(root) or "en")
    project = Project(root, Config(source, discover(root, source)))
    counts, faults = {}, project.source_faults()
    with project.locked():
        for language in project.languages:
            survey = project.survey(language)
            project.write(survey, {}, is_draft=False)  # from now on, a source text that changes is noticed
            counts[language], faults = survey.counts(), faults + survey.faults
    skipped = partial_variants(source, {code: own["translated"] for code, own in counts.items()})
    write_atomically(inside(root, CONFIG), config_text(project.config._replace(skip_languages=skipped)).encode())
    for layout in project.layouts:
        name, files = layout.files.source or layout.files.target, len(layout.sources)
        print(f"{name}: {layout.kind.kind}" + f", {files} files" * (files > 1))
    if counts:
        print(status_table(counts))
    if skipped:
        print(f"Skipping {', '.join(skipped)}, where only the differences from the main language are kept.")
    report_faults(faults)
    remedy = (
        "Run 'tmgraft sync' to fill what is missing."
        if counts
        else "Start a language with 'tmgraft sync --target CODE'."
    )
    print(f"Wrote {CONFIG}. {remedy}")
