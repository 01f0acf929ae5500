"""Find a repository's source files and their translations from the files' names and first lines."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from tmgraft.core.errors import InputError, TmgraftError
from tmgraft.core.files.sources import file_source
from tmgraft.core.languages import closeness, likely_script, primary_language
from tmgraft.formats.keyed.kinds import all_kinds, kind_of
from tmgraft.formats.keyed.language_paths import SLOT, placings, source_path
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.project.config import FileSet

# Other people's code, what builds leave, and samples for tests. Hidden folders are passed over too.
SKIPPED_FOLDERS = {
    *("node_modules", "bower_components", "vendor", "third_party", "Pods", "Carthage", "venv", "site-packages"),
    *("build", "dist", "target", "obj", "bin", "DerivedData", "test", "tests", "testdata", "fixtures", "__pycache__"),
}
# JSON and YAML are used for everything, so without any translation they count only in a folder with such a name.
LOCALE_WORDS = ("locale", "i18n", "l10n", "lang", "translation", "messages", "intl", "strings")
HEAD_BYTES, NEAREST_FILES = 1 << 14, 20


def discover(root: Path, source: str) -> list[FileSet]:
    kinds = dict(_candidates(root))
    found = [FileSet(kind.kind, path, path) for path, kind in kinds.items() if kind.holds_all_languages]
    for mask, languages in _masks(kinds).items():
        kind, template = kinds[next(iter(languages))], source_path(mask, languages, source, root)
        has_translations = any(not closeness(code, source) for code in languages.values())
        template = template or (_only_template(kinds, mask) if kind.kind == "po" else None)
        is_plain = kind.kind in ("json", "yaml") and not any(
            word in mask.replace(SLOT, "").lower() for word in LOCALE_WORDS
        )
        is_unlabelled = template not in languages
        if template in kinds and not (is_plain and (not has_translations or (is_unlabelled and len(languages) < 2))):
            found.append(FileSet(kinds[template].kind, template, mask))
        elif kind.is_bilingual and has_translations:
            found.append(FileSet(kind.kind, "", mask))
        elif not template and not is_plain and (template := _by_keys(root, languages, kinds, source)):
            found.append(FileSet(kind.kind, template, mask))
    used = {one.source for one in found}
    found += [one for path, kind in kinds.items() if path not in used and (one := _untranslated(path, kind))]
    with_text = [one for one in found if _has_text(root, one)]
    if not with_text:
        raise InputError(
            f"Found no locale files in {source} under {root.absolute()}. If the source language is another, give "
            f"--source CODE. The formats are {', '.join(all_kinds())}."
        )
    return sorted(_merged(with_text, kinds), key=lambda one: one.target)


def _candidates(root: Path) -> Iterator[tuple[str, type[LocaleFile]]]:
    suffixes = tuple(suffix for kind in all_kinds().values() for suffix in kind.suffixes)
    for folder, folders, names in os.walk(root):
        folders[:] = sorted(one for one in folders if one not in SKIPPED_FOLDERS and not one.startswith("."))
        for path in (Path(folder, name) for name in sorted(names) if name.lower().endswith(suffixes)):
            if path.is_file() and not path.is_symlink() and os.access(path, os.R_OK):
                with path.open("rb") as file:
                    head = file.read(HEAD_BYTES).replace(b"\0", b"").decode("ascii", "ignore")
                if kind := kind_of(name := path.relative_to(root).as_posix(), head):
                    yield name, kind


def _masks(kinds: dict[str, type[LocaleFile]]) -> dict[str, dict[str, str]]:
    """Return the files of each mask with their languages. A file takes the mask that the most others share."""
    places = {path: list(placings(path)) for path, kind in kinds.items() if not kind.holds_all_languages}
    sizes = defaultdict[str, int](int)
    for place in (place for own in places.values() for place in own):
        sizes[place.mask] += 1
    masks = defaultdict[str, dict[str, str]](dict)
    for path, own in places.items():
        if best := max(own, key=lambda place: sizes[place.mask], default=None):
            masks[best.mask][path] = best.language
    return masks


def _only_template(kinds: dict[str, type[LocaleFile]], mask: str) -> str | None:
    """gettext names a template after the program, and puts it beside `de.po`."""
    folder = PurePosixPath(mask).parent
    templates = [path for path in kinds if path.endswith(".pot") and PurePosixPath(path).parent == folder]
    return templates[0] if len(templates) == 1 and PurePosixPath(mask).stem == SLOT else None


def _by_keys(root: Path, languages: Mapping[str, str], kinds: dict[str, type[LocaleFile]], source: str) -> str | None:
    """Return a source file that lies apart from its translations: the nearest one that has most of their keys."""
    largest = max(languages, key=lambda path: (root / path).stat().st_size)

    def keys(path: str) -> set[str]:
        with suppress(TmgraftError):
            return set(kinds[path].read(file_source(root / path), "").messages)
        return set()

    def may_be_source(path: str) -> bool:
        place = next(placings(path), None)
        return kinds[path] is kinds[largest] and (not place or bool(closeness(place.language, source)))

    near = sorted(filter(may_be_source, kinds), key=lambda path: -len(os.path.commonprefix([path, largest])))
    own = keys(largest) if near else set()
    return next((path for path in near[:NEAREST_FILES] if 2 * len(own & keys(path)) > len(own)), None)


def _untranslated(name: str, kind: type[LocaleFile]) -> FileSet | None:
    """Return the set for a source file that names no language and has no translation yet."""
    path, stem = PurePosixPath(name), PurePosixPath(name).stem.lower()
    if kind.kind == "android" and path.parent.name == "values" and stem.startswith(("strings", "plurals")):
        target = path.parent.with_name(f"values-{SLOT}") / path.name
    elif kind.kind in ("resx", "xliff", "properties") and stem in ("resources", "strings", "messages"):
        target = path.with_stem(path.stem + ("_" if kind.kind == "properties" else ".") + SLOT)
    elif path.suffix == ".pot":
        target = path.with_name(f"{SLOT}.po")
    else:
        return None
    return FileSet(kind.kind, name, str(target))


def _has_text(root: Path, files: FileSet) -> bool:
    """A file that cannot be read stays in, so that its fault is reported. So does an empty file of a whole folder."""
    if not files.source or f"/{SLOT}/" in f"/{files.target}":
        return True
    try:
        originals = all_kinds()[files.format].read(file_source(root / files.source), "").originals.values()
    except TmgraftError:
        return True
    return any(one.is_translatable for one in originals)


def _merged(found: list[FileSet], kinds: dict[str, type[LocaleFile]]) -> Iterator[FileSet]:
    """Where each language has a folder, one pattern stands for all its files, and so for those that are added."""
    groups = defaultdict[tuple[str, str, str, str], list[FileSet]](list)
    for one in found:
        before, slot, after = one.target.partition(f"{SLOT}/")
        is_folder = slot and before[-1:] in ("", "/") and one.source.endswith(f"/{after}")
        has_own_folder = is_folder and one.source.removesuffix(after) != before and one.format != "chrome"
        key = (one.format, one.source.removesuffix(after), before + slot, PurePosixPath(after).suffix)
        groups[key if has_own_folder else (*one, "")].append(one)
    for key, group in groups.items():
        if len(group) == 1:
            yield group[0]
            continue
        kind, source, target, suffix = key
        names = (path.removeprefix(source) for path in kinds if path.startswith(source) and path.endswith(suffix))
        pattern = ("**/*" if any("/" in name for name in names) else "*") + suffix
        yield FileSet(kind, source + pattern, target + pattern)


def stated_source(root: Path) -> str | None:
    """Return the source language that a string catalogue names, if there is one."""
    for name, kind in _candidates(root):
        if kind.holds_all_languages:
            with suppress(TmgraftError):
                return kind.read(file_source(root / name), "").root.text_at("sourceLanguage")
    return None


def partial_variants(source: str, sizes: Mapping[str, int]) -> list[str]:
    """Return the regional variants that rely on their main language, given how many translations each has.

    Filling `de-CH` would hide what people wrote for `de`, and filling `en-GB` would only repeat the source.
    """
    return [
        code
        for code, size in sizes.items()
        if (main := primary_language(code)) != code
        and likely_script(code) == likely_script(main)
        and (main == primary_language(source) or 2 * size < sizes.get(main, 0))
    ]
