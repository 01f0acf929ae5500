"""The page of checked pairs."""

from collections import Counter
from collections.abc import Sequence

from tmgraft.checks.review import Review
from tmgraft.checks.warnings import KINDS
from tmgraft.evaluation.report.templates import render

# A browser is slow to lay out a longer table.
MOST_SHOWN = 10_000


def pairs_by_kind(reviews: Sequence[Review]) -> dict[str, int]:
    counts = Counter(kind for review in reviews for kind in {kind for kind, _ in review.warnings})
    return {kind: counts[kind] for kind in KINDS if kind in counts}


def warnings_page(title: str, languages: Sequence[str], pairs: int, reviews: Sequence[Review], numbered: bool) -> str:
    """`pairs` is how many were checked. They are `numbered` if their order is the user's own."""
    return render(
        "warnings.html",
        title=title,
        languages=languages,
        pairs=pairs,
        flagged=len(reviews),
        kinds=pairs_by_kind(reviews),
        reviews=reviews[:MOST_SHOWN],
        numbered=numbered,
    )
