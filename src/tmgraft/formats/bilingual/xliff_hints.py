"""What an XLIFF unit says about its context, its flags and the length of its translation."""

from collections.abc import Iterator, Sequence

from lxml import etree

from tmgraft.formats.bilingual.flags import flagged_limit, size_in, split_flags
from tmgraft.formats.hints import Hints, LengthLimit
from tmgraft.formats.xml.parsing import inherited, local_name

MEMOQ = "{MQXliff}"
SIZE_MODULE = "{urn:oasis:names:tc:xliff:sizerestriction:2.0}"
# The wider encodings are checked in characters. In UTF-16 that counts a rare character as two bytes, not four.
BYTES_A_CHARACTER = {"xliff:utf16": 2, "xliff:utf32": 4}


class HintReader:
    """Reads the units of one document. A lineage is a unit and then its ancestors."""

    def __init__(self) -> None:
        self._profiles: dict[etree._Element, tuple[str, str]] = {}

    def read(self, lineage: Sequence[etree._Element]) -> Hints:
        unit = lineage[0]
        if local_name(unit) == "unit":
            context, notes, limits = unit.get("name", ""), "", list(self._restrictions(lineage))
        else:
            context = _gettext_field(lineage, "msgctxt") or unit.get("resname", "")
            notes, limits = _gettext_field(lineage, "-flags"), list(_widths(lineage))
        flags = split_flags(f"{inherited(lineage, 'weblate-flags')},{notes}")
        # Of equal sizes, bytes are the stricter, and sort first.
        limit = min((one for one in [*limits, flagged_limit(flags)] if one and one.size), default=None)
        return Hints(context, flags, limit)

    def _restrictions(self, lineage: Sequence[etree._Element]) -> Iterator[LengthLimit]:
        """XLIFF 2: a value is `[least,]most`. A group's is for all of its units together, and so bounds each."""
        for element in lineage:
            size, storage = (
                size_in(element.get(f"{SIZE_MODULE}{name}Restriction", "").rpartition(",")[2])
                for name in ("size", "storage")
            )
            if not size and not storage:
                continue
            general_profile, storage_profile = self._profiles_of(lineage)
            if general_profile == "xliff:codepoints":
                yield LengthLimit(size)
            if storage_profile == "xliff:utf8":
                yield LengthLimit(storage, "bytes")
            elif storage_profile in BYTES_A_CHARACTER:
                yield LengthLimit(storage // BYTES_A_CHARACTER[storage_profile])

    def _profiles_of(self, lineage: Sequence[etree._Element]) -> tuple[str, str]:
        """Exporters often leave out the profiles, and mean the plainest."""
        file = next((element for element in lineage if local_name(element) == "file"), lineage[-1])
        if file not in self._profiles:
            declared = file.findall(f"{SIZE_MODULE}profiles")
            self._profiles[file] = (
                inherited(declared, "generalProfile") or "xliff:codepoints",
                inherited(declared, "storageProfile") or "xliff:utf8",
            )
        return self._profiles[file]


def _widths(lineage: Sequence[etree._Element]) -> Iterator[LengthLimit]:
    """XLIFF 1.x: a unit inherits these from its groups. A width is in pixels by default, and cannot be checked then."""
    width, size_unit = size_in(inherited(lineage, "maxwidth")), inherited(lineage, "size-unit")
    if size_unit in ("char", "byte"):
        yield LengthLimit(width, "bytes" if size_unit == "byte" else "characters")
    yield LengthLimit(size_in(inherited(lineage, "maxbytes")), "bytes")
    yield LengthLimit(size_in(lineage[0].get(f"{MEMOQ}maxlengthchars", "")))


def _gettext_field(lineage: Sequence[etree._Element], ending: str) -> str:
    """Converters of PO name their context types differently, and put a plural entry's on the group of its forms."""
    owners = [lineage[0], *(group for group in lineage[1:2] if group.get("restype") == "x-gettext-plurals")]
    for owner in owners:
        for group in owner.iterchildren("{*}context-group"):
            for context in group.iterchildren("{*}context"):
                kind = context.get("context-type", "")
                if kind.endswith(ending) and "previous" not in kind:
                    return str(context.text or "")
    return ""
