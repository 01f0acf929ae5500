"""Language codes as files spell them: `eN-uS`, `en_US`, `eng-GB`, `English`."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

TRADITIONAL_CHINESE = {"tw", "hk", "mo", "hant"}
NORWEGIAN = {"no", "nb"}


@cache
def normalise_language(code: str) -> str:
    """Lower case with hyphens, and the two-letter code where the language has one."""
    primary, *rest = re.split(r"[-_]", re.sub(r"\s*\(.*|[.@].*", "", code.strip().lower()))
    if len(primary) > 2 or primary in ("iw", "in"):
        primary = _aliases().get(primary, primary)
    return "-".join([primary, *rest])


def primary_language(code: str) -> str:
    return normalise_language(code).partition("-")[0]


def is_traditional_chinese(code: str) -> bool:
    primary, *rest = normalise_language(code).split("-")
    return primary == "zh" and "hans" not in rest and not TRADITIONAL_CHINESE.isdisjoint(rest)


@cache
def closeness(found: str, wanted: str) -> int:
    """3 for the same code, 2 when one of them is the bare language, 1 for another region, else 0.

    The two scripts of Chinese are one step further apart.
    """
    ours, theirs = normalise_language(wanted).split("-"), normalise_language(found).split("-")
    if ours == theirs:
        return 3
    if ours[0] != theirs[0]:
        return int({ours[0], theirs[0]} == NORWEGIAN)
    is_bare = len(ours) == 1 or len(theirs) == 1
    return is_bare + (is_traditional_chinese(found) == is_traditional_chinese(wanted))


class LanguagePair:
    """Picks the source and the target among the languages of a unit or file, and remembers the codes that it saw."""

    def __init__(self, source: str, target: str) -> None:
        self.source, self.target = source, target
        self.seen = Counter[str]()

    def pick(self, codes: Sequence[str]) -> tuple[int, int] | None:
        """The indices of the closest codes; of equally close ones, the first."""
        self.seen.update(codes)
        return _pick(tuple(codes), self.source, self.target)


@cache
def _pick(codes: tuple[str, ...], source: str, target: str) -> tuple[int, int] | None:
    def best(wanted: str, other: str) -> int | None:
        fits = [n for n, code in enumerate(codes) if closeness(code, wanted) > closeness(code, other)]
        return max(fits, key=lambda n: closeness(codes[n], wanted), default=None)

    first, second = best(source, target), best(target, source)
    return None if first is None or second is None else (first, second)


@cache
def _aliases() -> dict[str, str]:
    from babel import Locale
    from babel.core import get_global

    names = {name.lower(): code for code, name in Locale("en").languages.items() if "_" not in code and len(name) > 3}
    return names | {alias: code.partition("_")[0] for alias, code in get_global("language_aliases").items()}
