"""List the builds of a folder, with their dates, inputs, settings and scores."""

import argparse
import json
from datetime import datetime
from pathlib import Path
from typing import Any

from tmgraft.build.history import Build, History
from tmgraft.core.messages import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a build's folder, or one of its variants")
    parser.add_argument("--json", action="store_true", help="print a JSON list, with an object for each build")


def run(arguments: argparse.Namespace) -> None:
    history = History.at(arguments.folder)
    builds = [_described(history, one) for one in history.builds]
    if arguments.json:
        print(json.dumps(builds, ensure_ascii=False, indent=2))
        return
    rows = [["build", "date", "pairs", "BLEU", "against the one before", "engine", "what changed"]]
    rows += [_row(one, builds[one["previous"] - 1] if one["previous"] else None) for one in builds]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, row, widths, strict=True)).rstrip()))
    print("\nEach BLEU is on that build's own test set. Only the comparisons are on the same segments.")


def _described(history: History, build: Build) -> dict[str, Any]:
    verdict = history.verdict(build) or {}
    comparison = verdict.get("comparison") or {}
    fields = ("number", "date", "previous", "languages", "mode", "pairs", "inputs", "settings")
    return {name: getattr(build, name) for name in fields} | {
        "in_use": build == history.in_use,
        "has_engine": history.has_engine(build),
        **{name: verdict.get(name) for name in ("scores", "verdict", "summary")},
        "bleu_gain": comparison.get("bleu_gain"),
    }


def _row(build: dict[str, Any], before: dict[str, Any] | None) -> list[str]:
    bleu, gain = (build["scores"] or {}).get("bleu"), build["bleu_gain"]
    verdict = {"same": "no clear change", "unknown": "not comparable", "first": "-", None: "not scored"}.get(
        build["verdict"], build["verdict"]
    )
    return [
        str(build["number"]),
        f"{datetime.fromisoformat(build['date']).astimezone():%Y-%m-%d %H:%M}",
        f"{build['pairs']:,}" if build["pairs"] else "-",
        "-" if bleu is None else f"{bleu:.1f}",
        f"{verdict} ({gain['value']:+z.1f} against {build['previous']})" if gain else verdict,
        "in use" if build["in_use"] else "kept" if build["has_engine"] else "pruned",
        ", ".join(changes_between(before, build)) if before else "-",
    ]


def changes_between(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """Name the input files and the settings that differ between two builds."""
    inputs = [{(one["name"], one["sha256"]) for one in build["inputs"]} for build in (old, new)]
    files = sorted({name for name, _ in inputs[0] ^ inputs[1]})
    names = sorted(name for name in {*old["settings"], *new["settings"]} if name not in ("memories", "corrections"))
    changed = [name for name in names if old["settings"].get(name) != new["settings"].get(name)]
    values = {name: json.dumps(value, ensure_ascii=False) for name, value in new["settings"].items()}
    settings = [f"{name}={values[name]}" if name in values else f"{name} is the default" for name in changed]
    return [*files, *settings] or ["no input and no setting"]
