"""Fill the report's template. The page needs no other file and runs no script."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tmgraft.evaluation.files import PLOT, load_scores, load_segments
from tmgraft.evaluation.report.costs import costs_by_step, total_cost
from tmgraft.evaluation.report.samples import by_origin, sample_translations, sample_trees
from tmgraft.evaluation.tables import NO_TEST_SET, SIGNIFICANCE_NOTE, score_tables
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.text.tag_map import read_tag_map

TAGS_SHOWN = 15


def write_report(
    path: Path,
    *,
    settings: Mapping[str, Any],
    counts: Mapping[str, Mapping[str, int]],
    tag_maps: Sequence[Path],
    treebank: Path,
    scores: Path,
    costs: Iterable[Mapping[str, Any]],
) -> None:
    """`counts` has a table under each heading. `scores` is an evaluation's folder, and `costs` has a record a job."""
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["number"] = "{:,}".format
    trees, steps, scored = read_corpus(treebank), costs_by_step(costs), load_scores(scores)
    page = templates.get_template("page.html").render(
        settings=settings,
        settings_text=yaml.safe_dump(dict(settings), allow_unicode=True),
        memories=[*settings["memories"], *settings["documents"]["source"], *settings["corrections"]],
        counts=counts,
        tag_maps={
            file.stem: read_tag_map(file) for file in sorted(tag_maps, key=lambda file: file.stem != settings["source"])
        },
        tags_shown=TAGS_SHOWN,
        scores=scored,
        score_tables=score_tables(scored),
        plot=base64.b64encode((scores / PLOT).read_bytes()).decode(),
        no_test_set=NO_TEST_SET,
        significance_note=SIGNIFICANCE_NOTE,
        samples=list(sample_translations(load_segments(scores))),
        by_origin=by_origin,
        tree_pairs=len(trees),
        tree_links=len(trees.links.links),
        drawings=list(sample_trees(trees)),
        steps=steps.to_dict("records"),
        total=total_cost(steps),
    )
    path.write_text(page, encoding="utf-8")
