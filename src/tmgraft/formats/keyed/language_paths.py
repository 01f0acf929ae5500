"""The language in a locale file's path, and the paths that its source file may have."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from tmgraft.core.languages import closeness, language_tag, subtags

SLOT = "{lang}"
CODE = re.compile(
    r"([a-z]{2,3})(?:[-_+][A-Z][a-z]{3}|[-_](?i:hans|hant|latn|cyrl))?(?:[-_+](?:r?[A-Z]{2}|[a-z]{2}|\d{3}))?"
    r"(?:[-_+@](?:latin|cyrillic|valencia))?"
)
# What projects call the folder or file of their source text when they do not name its language.
TEMPLATE_NAMES = ("templates", "template", "Base", "default", "source", "root")


@cache
def _known_languages() -> frozenset[str]:
    from babel import Locale

    return frozenset([*Locale("en").languages, "iw", "in", "ji", "tl"]) - {
        "und",
        "mul",
        "zxx",
        "car",
    }  # values-car is for cars


@cache
def language_in(spelling: str) -> str | None:
    """Return the BCP 47 tag for any platform's spelling of a language, such as `pt-rBR`, or None if it is none."""
    found = CODE.fullmatch(spelling.removeprefix("b+"))
    if not found or found[1] not in _known_languages():
        return None
    code = re.sub(r"-r(?=[A-Z]{2})", "-", found[0].replace("+", "-"))
    return language_tag(re.sub("^ji\\b", "yi", code))


class Placing(NamedTuple):
    """A path with `SLOT` in the place of its language's `spelling`."""

    mask: str
    spelling: str

    @property
    def language(self) -> str:
        return language_in(self.spelling) or self.spelling


def placings(path: str) -> Iterator[Placing]:
    """Yield each way to read a language in a path: as a folder, or as the end or the start of a name."""
    parts = path.split("/")
    for number in reversed(range(len(parts))):
        stem, suffix = PurePosixPath(parts[number]).stem, PurePosixPath(parts[number]).suffix
        is_name = number == len(parts) - 1
        if not is_name and suffix != ".lproj":
            stem, suffix = parts[number], ""
        starts = [0, *(found.end() for found in re.finditer(r"[._-]" if is_name else r"^(?:values|strings)-", stem))]
        spans = [(start, len(stem)) for start in starts] + [(0, stem.find("."))] * (is_name and "." in stem)
        for start, stop in spans:
            if language_in(stem[start:stop]):
                part = stem[:start] + SLOT + stem[stop:] + suffix
                yield Placing("/".join([*parts[:number], part, *parts[number + 1 :]]), stem[start:stop])


def _unlabelled_paths(mask: str) -> list[str]:
    """Return the paths that a source file may have if it does not name its language. The likeliest comes first."""
    paths = [re.sub(rf"[._-]{re.escape(SLOT)}|{re.escape(SLOT)}/", "", mask, count=1)]
    paths += [mask.replace(SLOT, name) for name in TEMPLATE_NAMES]
    if mask.endswith(".po"):
        paths += [path + "t" for path in [*paths, mask.replace(f"{SLOT}/LC_MESSAGES/", "")]]
    return [path for path in dict.fromkeys(paths) if SLOT not in path]


def source_path(mask: str, languages: Mapping[str, str], source: str, root: Path) -> str | None:
    """Return the source file for a mask, given the `languages` of the paths that fit it. All start from `root`.

    Where a project has both `messages.properties` and `messages_en.properties`, one of them is nearly empty.
    """
    regional = sorted(
        (path for path, code in languages.items() if closeness(code, source) and (root / path).is_file()),
        key=lambda path: (-closeness(languages[path], source), subtags(languages[path]).region != "us", path),
    )
    unlabelled = [path for path in _unlabelled_paths(mask) if (root / path).is_file()]
    if mask.endswith(".po") and unlabelled:
        return unlabelled[0]
    exact = [path for path in regional[:1] if subtags(languages[path]) == subtags(source)]
    return max([*unlabelled[:1], *exact] or regional[:1], key=lambda path: (root / path).stat().st_size, default=None)
