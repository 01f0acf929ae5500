"""Choose the files to translate in a folder and the folders inside it."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import file_source
from tmgraft.core.languages import LanguagePair, closeness, primary_language
from tmgraft.formats.folders import IGNORED_PREFIXES
from tmgraft.formats.format import Format, InputFile
from tmgraft.formats.plurals import categories_of
from tmgraft.formats.registry import all_formats, format_named

# A folder or a part of a name that may be a language: `es`, `pt_BR`, `zh-Hant`, `sr@latin`.
LOCALE = re.compile(r"[a-z]{2}(?:[-_](?:[A-Z]{2}|[A-Z][a-z]{3}|\d{3}))*(?:@[a-z]+)?")
# A template has no language, and msgmerge would copy translations out of it into every catalogue.
TEMPLATE = ".pot"
OTHERS_FOLDERS = {"node_modules", "__pycache__"}


def job_files(
    folder: Path, out: Path, languages: LanguagePair, counts: Counter[str], encoding: str | None = None
) -> list[Path]:
    """Return the documents and the bilingual files, in name order, without those of other languages.

    If `out` is the folder itself, only the files that are filled in place are taken.
    """
    in_place, found = out.resolve() == folder.resolve(), []
    is_within = not in_place and out.resolve().is_relative_to(folder.resolve())
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        if not path.is_file() or any(part.startswith(IGNORED_PREFIXES) or part in OTHERS_FOLDERS for part in parts):
            continue
        if is_within and path.resolve().is_relative_to(out.resolve()):
            continue
        if not (named := format_named(path.name)) or not _is_job(named):
            counts["files left alone, as they are in no format that is translated"] += 1
        elif in_place and (named.is_document or path.suffix == TEMPLATE):
            counts["documents and templates left alone, as they would be overwritten"] += 1
        elif other := _other_language(named, InputFile(file_source(path), languages, Counter(), encoding), parts):
            counts[f"files left alone, as their language is {other}"] += 1
        else:
            found.append(path)
    if not found:
        suffixes = ", ".join(suffix for one in all_formats() if _is_job(one) for suffix in one.suffixes)
        reasons = "".join(f" {what.capitalize()}: {count}." for what, count in counts.items())
        raise InputError(f"{folder} holds nothing to translate into {languages.target}.{reasons} Expected {suffixes}.")
    return found


def _is_job(one: Format) -> bool:
    return one.fills_in_place or one.is_document


def _other_language(named: Format, file: InputFile, parts: Sequence[str]) -> str:
    """A file's own label decides. Without one, or with the source's as in a template, its path does."""
    source, target = file.languages.source, file.languages.target
    labels = []
    with suppress(InputError):  # the job itself will say what is wrong with the file
        labels = [one for one in named.target_labels(file) if closeness(one, source) <= closeness(one, target)]
    if labels:
        return "" if any(closeness(label, target) for label in labels) else labels[0]
    names = [*parts[:-1], *parts[-1].split(".")[:-1]]
    codes = [name for name in names if LOCALE.fullmatch(name) and categories_of(primary_language(name))]
    if named.is_document:
        return codes[-1] if codes and not any(closeness(code, source) for code in codes) else ""
    is_template = file.source.suffix == TEMPLATE
    return codes[-1] if codes and not is_template and not any(closeness(code, target) for code in codes) else ""
