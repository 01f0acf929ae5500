"""Locale files as a memory. A translation is paired, key by key, with the source file that its path leads to."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from tmgraft.core.errors import InputError
from tmgraft.core.files.sources import file_source
from tmgraft.core.languages import LanguagePair, closeness
from tmgraft.formats.entries import Document
from tmgraft.formats.format import Format, InputFile
from tmgraft.formats.keyed.language_paths import SLOT, Placing, language_in, placings, source_path
from tmgraft.formats.keyed.record import Record, checksum, record_path
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.xml.parsing import root_name

if TYPE_CHECKING:
    from tmgraft.formats.keyed.locale_file import LocaleFile

# Android's `.xml` and Qt's `.ts` are the suffixes of much else, so these two are known by their root elements.
ROOTS = {".xml": "resources", ".ts": "TS"}


class LocaleFiles(Format):
    title, is_memory = "a locale file", True
    suffixes = (
        *(".arb", ".ftl", ".json", ".properties", ".resw", ".resx"),
        *(".strings", ".stringsdict", ".xcstrings", ".yaml", ".yml"),
    )

    def recognises(self, file: InputFile) -> bool:
        suffix = file.source.suffix
        return suffix in self.suffixes or (suffix in ROOTS and root_name(file.head) == ROOTS[suffix])

    def parts(self, file: InputFile) -> Iterable[Document]:
        remedy = "If it is a locale file, run 'tmgraft init' and 'tmgraft sync' in its project."
        raise InputError(f"{file.name} is a {file.source.suffix} file, which cannot be translated by itself. {remedy}")

    def converted(self, document: Document, languages: LanguagePair, name: str) -> Document:
        """An output's name never asks for a locale file."""
        return document

    def units(self, file: InputFile) -> Iterator[Labelled]:
        """A source file, or one in another language, has none. So a whole folder of them may be given."""
        from tmgraft.formats.keyed.kinds import kind_of  # most memories need none of these readers

        path = Path(file.name).absolute()
        kind = kind_of(path.as_posix(), file.head)
        assert kind
        found = _translation(kind, file, path)
        if not found:
            file.counts[f"locale files skipped for not being translations into {file.languages.target}"] += 1
            return
        own, label = found
        records = (record_path(folder, own.language) for folder in path.parents)
        record = next((Record(one) for one in records if one.is_file()), None)
        drafts = record.doubtful_targets() if record and not own.is_bilingual else set()
        for key, original in own.to_translate.items():
            for pair in (pairs := own.pairs(original)):
                # A plural form that a translation lacks is given too, for a check to report.
                if pair.target is not None or (pair.plural and any(one.target for one in pairs)):
                    is_draft = pair.form in own.messages[key].drafts or checksum(pair.target or "") in drafts
                    line, flags, comment = own.messages[key].line, original.flags, own.messages[key].comment
                    unit = own.unit(original, pair)
                    yield Labelled(unit, ("", label), not is_draft, line=line, key=key, flags=flags, comment=comment)


def _translation(kind: type[LocaleFile], file: InputFile, path: Path) -> tuple[LocaleFile, str] | None:
    """Return the file with its source and its language, unless it is no translation into the target language."""
    source, target = file.languages.source, file.languages.target
    places = list(placings(path.as_posix()))
    if kind.is_bilingual:
        whole = kind.read(file.source, "", encoding=file.encoding)
        named = whole.languages or [one.language for one in places[:1]] or [target]
        file.languages.seen.update(named)
        language = max(named, key=lambda code: closeness(code, target))
        if closeness(language, target) <= closeness(language, source):
            return None
        return kind(file.name, whole.original, language, whole if kind.holds_all_languages else None), language
    file.languages.seen.update(one.language for one in places[:1])
    ours = [one for one in places if closeness(one.language, target) > closeness(one.language, source)]
    for place in ours:
        if found := _source_path(place, source):
            original = kind.read(file_source(found), "", encoding=file.encoding)
            return kind.read(file.source, place.language, original, file.encoding), place.language
    if ours and ours[0] == places[0] and SLOT in "/".join(places[0].mask.split("/")[-3:]):
        expected = ours[0].mask.replace(SLOT, kind.spelling(source))
        raise InputError(f"{file.name} is a locale file, whose {source} text must be beside it, as in {expected}.")
    return None


def _source_path(place: Placing, source: str) -> Path | None:
    before, after = place.mask.split(SLOT)
    folder, start = before.rsplit("/", 1)
    end = after.partition("/")[0]
    names = (one.name for one in Path(folder or "/").glob("*"))
    spellings = [
        name[len(start) : len(name) - len(end)] for name in names if name.startswith(start) and name.endswith(end)
    ]
    labelled = {place.mask.replace(SLOT, one): language_in(one) or "" for one in spellings}
    found = source_path(place.mask, labelled, source, Path("/"))
    return Path(found) if found else None
