"""Which files a project's patterns name, and where a language's translation of each is or would be."""

import glob
import os
import re
from functools import cached_property
from pathlib import Path

from tmgraft.core.errors import SettingsError
from tmgraft.formats.keyed.kinds import all_kinds
from tmgraft.formats.keyed.language_paths import SLOT, language_in
from tmgraft.project.config import CONFIG, WILDCARD, FileSet


def inside(root: Path, name: str | Path) -> Path:
    """Return the path of a project's file, unless links lead it out of the project or into Git's own folder."""
    real, top = Path(os.path.realpath(root / name)), root.resolve()
    if not real.is_relative_to(top) or ".git" in map(str.lower, real.relative_to(top).parts):
        raise SettingsError(
            f"{name} leads out of the project's files, to {real}. Correct {CONFIG}, or remove the link."
        )
    return root / name


def _matches(root: Path, pattern: str) -> dict[str, re.Match[str]]:
    """Return the files that fit a pattern. The groups of a match are its wildcards and its language."""
    parts = re.split(rf"({WILDCARD.pattern}|{re.escape(SLOT)})", pattern)
    groups = {"**/": "((?:[^/]+/)*)", "*": "([^/]*)", SLOT: "(?P<language>[^/]+)"}
    first, later = "".join(groups.get(part) or re.escape(part) for part in parts).partition(groups[SLOT])[::2]
    expression = first + groups[SLOT] * (SLOT in pattern) + later.replace(groups[SLOT], "(?P=language)")
    wide = "".join("*" if part == SLOT else part if part in groups else glob.escape(part) for part in parts)
    names = sorted(glob.glob(wide, root_dir=root, recursive=True))  # noqa: PTH207 - Path.glob would enter hidden folders
    return {name: found for name in names if (found := re.fullmatch(expression, name)) and (root / name).is_file()}


class Layout:
    def __init__(self, root: Path, files: FileSet, source_language: str) -> None:
        self.root, self.files, self.kind, self._source_language = (
            root,
            files,
            all_kinds()[files.format],
            source_language,
        )

    @cached_property
    def sources(self) -> dict[str, re.Match[str]]:
        found = _matches(self.root, self.files.source) if self.files.source else {}
        if self.files.source and not found:
            raise SettingsError(f"{CONFIG}: no file is named {self.files.source}. Correct that 'source'.")
        return found

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The languages that have files, each with its spelling in their paths."""
        matches = {} if self.kind.holds_all_languages else _matches(self.root, self.files.target)
        found = {one["language"] for name, one in matches.items() if name not in self.sources}
        languages = {language_in(one) or "": one for one in sorted(found)}
        return {code: one for code, one in languages.items() if code not in ("", self._source_language)}

    def spelling(self, language: str) -> str:
        """A new language is spelt as the project's others are, where the platform leaves a choice."""
        own = self.spellings.get(language) or self.kind.spelling(language)
        regional = [one for code, one in self.spellings.items() if "-" in code]
        if language in self.spellings or not regional or self.kind.kind not in ("json", "yaml", "fluent", "xliff"):
            return own
        own = own.replace("-", "_") if all("_" in one for one in regional) else own
        return own.lower() if all(one.islower() for one in regional) else own

    def targets(self, spelling: str) -> dict[str, str]:
        """Return the path of each translation in a language, with that of its source file or an empty string."""
        pattern = self.files.target.replace(SLOT, spelling)
        texts = WILDCARD.split(pattern)
        paths = {
            "".join(text + part for text, part in zip(texts, [*found.groups(), ""], strict=True)): name
            for name, found in self.sources.items()
        }
        return paths or {pattern: ""}
