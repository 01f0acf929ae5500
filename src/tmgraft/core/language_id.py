"""Tell which language a text is in without an engine, from the letter sequences of CLDR's own text in each.

That text is mostly names of countries, units and dates. It tells little of one word, but enough of a few lines.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from tmgraft.core.errors import InputError
from tmgraft.core.languages import closeness, likely_script, primary_language

COMMON_LANGUAGES = "ar cs da de el en es fi fr he hu it ja ko nl pl pt ro ru sv th tr uk vi zh".split()  # noqa: SIM905
TABLES = "territories scripts variants unit_display_names meta_zones currencies list_patterns months days".split()  # noqa: SIM905
WORD, SAMPLE_TEXTS = re.compile(r"[^\W\d_]+"), 200
# The count that is added to every sequence, and the total that all languages' counts are scaled to.
SMOOTHING, TOTAL = 0.5, 50_000
# One reading must be likelier than another by this much in all, and by that much for each sequence, to be believed.
SURE, SURE_PER_SEQUENCE, FOREIGN_PER_SEQUENCE = 15.0, 0.05, 0.25
# A few words in plain Latin letters may be names, in a translation into any language.
FEWEST_SEQUENCES, LAST_LATIN = 150, "\u024f"


def are_swapped(pairs: Sequence[Sequence[str]], source: str, target: str) -> bool:
    """Whether the first text of each pair is surely in the target language, and the second in the source language."""
    first, second = (Counter(_sequences(pair[side] for pair in pairs[:SAMPLE_TEXTS])) for side in (0, 1))
    lead = _lead(first, target, source) + _lead(second, source, target)
    return lead > max(SURE, SURE_PER_SEQUENCE * (first.total() + second.total()))


def check_language(pairs: Iterable[tuple[str, str]], source: str, target: str, name: str) -> None:
    """Refuse a file whose translations are surely in another language. Words copied from the source do not count."""
    words = [word for old, new in pairs for word in WORD.findall(new) if word.lower() not in old.lower()]
    non_latin = [word for word in words if max(word) > LAST_LATIN]  # such text often has English words among its own
    sequences = Counter(_sequences(non_latin if 2 * len(non_latin) >= len(words) else words))
    if sequences.total() < FEWEST_SEQUENCES and all(map(str.isascii, sequences)):
        return
    others = (code for code in COMMON_LANGUAGES if not closeness(code, source))
    lead, code = max(((_lead(sequences, code, target), code) for code in others), default=(0.0, ""))
    if lead > max(SURE, FOREIGN_PER_SEQUENCE * sequences.total()) and code != primary_language(target):
        raise other_language(name, f"its translations seem to be in {code}", target)


def other_language(name: str, evidence: str, target: str) -> InputError:
    return InputError(
        f"{name} is not filled: {evidence}, and the engine translates into {target}. "
        f"Use another engine, or if this is the right one, set the file's language to {target}."
    )


def language_named(title: str, codes: Sequence[str]) -> str:
    """Return the code of the language that a title names, in its own language or in that of one of the `codes`."""
    wanted = re.sub(r"\s*[(<].*", "", title).casefold()
    locales = filter(None, map(_locale, dict.fromkeys(["en", *codes])))
    return next((code for one in locales for code, name in one.languages.items() if name.casefold() == wanted), "")


def _sequences(texts: Iterable[str]) -> Iterator[str]:
    for word in WORD.findall(" ".join(texts).lower()):
        padded = f" {word} "
        yield from (padded[n : n + size] for size in (1, 2, 3) for n in range(size == 1, len(word) + 3 - max(size, 2)))


def _lead(sequences: Counter[str], code: str, other: str) -> float:
    """Return the logarithm of how much likelier the sequences are in one language than in the other."""
    ours, theirs = _profile(code), _profile(other)
    if not ours or not theirs:
        return 0.0
    return sum(
        count * math.log((ours[one] + SMOOTHING) / (theirs[one] + SMOOTHING)) for one, count in sequences.items()
    )


@cache
def _profile(code: str) -> Counter[str]:
    if not (locale := _locale(code)):
        return Counter()
    tables = {name: getattr(locale, name) for name in TABLES}
    counts = Counter(_sequences(set(WORD.findall(" ".join(_texts(tables))))))
    scale = TOTAL / counts.total()
    return Counter({sequence: count * scale for sequence, count in counts.items()})


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, Mapping):
        yield from (text for one in value.values() for text in _texts(one))
    elif isinstance(value, str):
        yield value


def _locale(code: str) -> Any:
    from babel import Locale, localedata

    language = primary_language(code)
    names = f"{language}_{likely_script(code).title()}", language
    return next((Locale.parse(name) for name in names if localedata.exists(name)), None)
