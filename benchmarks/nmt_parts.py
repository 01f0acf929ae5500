"""What each part of mode nmt gives, on a corpus's test set.

python benchmarks/nmt_parts.py BUILD CORPUS [--published BUILD]

Each row switches a part off when translating. --published is a build with nmt.budget=0.
"""

import argparse
from pathlib import Path
from unittest.mock import patch

from quality import Yardstick

from tmgraft import Engine
from tmgraft.modes.nmt import candidates, choice
from tmgraft.nmt import prompts
from tmgraft.text.types import TextDraft


def best_of_the_model(ranked: choice.Ranked, weights: object) -> list:
    return [one.draft for one in ranked.candidates if isinstance(one.draft, TextDraft)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--published", type=Path)
    arguments = parser.parse_args()
    engine = Engine.load(arguments.build)
    test = Yardstick(engine, arguments.corpus, "test")

    def row(name: str, engine: Engine, mode: str = "nmt") -> None:
        test.row(name, [one.text for one in engine.translate(test.sources, mode)])

    row("`hybrid`", engine, "hybrid")
    if arguments.published:
        row("`nmt` without fine-tuning", Engine.load(arguments.published))
    with patch.object(choice.Ranked, "drafts", best_of_the_model):
        with patch.object(candidates, "near_pairs", lambda *_: []):
            row("the tuned model's best, given no match", engine)
        with patch.object(prompts, "STALE", ""):
            row("given the match, unmarked", engine)
        row("given the match, marked by its word links", engine)
    row("`nmt`: the choice among its four best and `hybrid`'s", engine)


if __name__ == "__main__":
    main()
