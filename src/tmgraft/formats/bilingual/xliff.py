"""Find the segments of an XLIFF 1.x or 2.x file."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from tmgraft.core.languages import LanguagePair
from tmgraft.formats.bilingual.flags import READ_ONLY
from tmgraft.formats.bilingual.inline import InlineReader
from tmgraft.formats.bilingual.po_plurals import usual_rule
from tmgraft.formats.bilingual.xliff_hints import MEMOQ, HintReader
from tmgraft.formats.hints import Hints
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.plurals import CATEGORIES, PluralForm, plural_form
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import XML_LANG, inherited, local_name, parse_whole

type Element = etree._Element
UNITS = ("trans-unit", "unit")
UNFINISHED_STATES = {"new", "needs-translation"}
CLOSED_STATES = {"signed-off", "final"}
CONFIRMED_STATES = {"translated", *CLOSED_STATES}
SUGGESTIONS = ("mt-suggestion", "tm-suggestion", "fuzzy-match", "leveraged-mt", "rejected-")
TRADOS_UNCONFIRMED = ("Draft", "Rejected")
MEMOQ_UNCONFIRMED = {"PartiallyEdited", "MachineTranslated", "AssembledFromFragments", "Rejected"}
XCODE_FORM = re.compile(rf"/({'|'.join(CATEGORIES)}):dict/:string\Z|\|==\|.*plural\.({'|'.join(CATEGORIES)})\Z")
REVIEW_SUBSTATE = "tmgraft:needs-review"


class XliffSegment(NamedTuple):
    """`source` and `target` hold the text: they are `mrk` elements in a segmented 1.x unit.

    `holder` is the `trans-unit` or the 2.x `segment`, and `inline` has the element behind each of the segment's tags.
    """

    holder: Element
    source: Element
    target: Element | None
    segment: Segment
    inline: list[Element | None]
    translation: Segment
    languages: tuple[str, str]
    locked: bool
    hints: Hints

    @property
    def is_translated(self) -> bool:
        """Many tools export a new unit with a copy of its source as the target."""
        words = self.translation.text.split()
        return bool(words) and not (words == self.segment.text.split() and _is_new(self))

    def plural_form(self, language: str) -> PluralForm | None:
        """Converters of PO put a plural's forms in a group, in their usual order. Xcode names each in its id."""
        if named := XCODE_FORM.search(self.holder.get("id", "")):
            return plural_form(named[1] or named[2], language)
        group = self.holder.getparent()
        if group.get("restype") != "x-gettext-plurals":
            return None
        forms, rule = group.findall("{*}trans-unit"), usual_rule(language)
        return rule[forms.index(self.holder)] if len(forms) == len(rule) else None

    @property
    def is_confirmed(self) -> bool:
        return self.is_translated and not _is_unconfirmed(self)


def parse_xliff(text: str, name: str) -> Element:
    return parse_whole(text, name, UNITS)


def xliff_segments(root: Element, name: str) -> Iterator[XliffSegment]:
    """Every place for a translation. XLIFF 2's `ignorable` is not one."""
    hint_reader = HintReader()
    for number, unit in enumerate(root.iter("{*}trans-unit", "{*}unit"), start=1):
        lineage = [unit, *unit.iterancestors()]
        languages = (
            inherited(lineage, "source-language", "srcLang"),
            inherited(lineage, "target-language", "trgLang") or inherited(unit.iterchildren("{*}target"), XML_LANG),
        )
        hints, is_off = hint_reader.read(lineage), inherited(lineage, "translate") == "no"
        has_exception = is_off and any(mark.get("translate") == "yes" for mark in unit.iter("{*}mrk", "{*}sm"))
        locked = (is_off and not has_exception) or unit.get("approved") == "yes" or READ_ONLY in hints.flags
        data = {item.get("id"): item.text or "" for item in unit.iterfind("{*}originalData/{*}data")}
        sources, targets = (InlineReader(name, number, data, not has_exception) for _ in range(2))
        for holder, source, target in _places(unit):
            segment = sources.read(source)
            translation = Segment("") if target is None else targets.read(target)
            if local_name(holder) != "ignorable":
                fixed = locked or state_of(holder) in CLOSED_STATES or _locked_by_tool(unit, source)
                inline = sources.elements
                yield XliffSegment(holder, source, target, segment, inline, translation, languages, fixed, hints)


def read_xliff(root: Element, name: str, languages: LanguagePair, counts: Counter[str]) -> Iterator[Labelled]:
    for found in xliff_segments(root, name):
        picked = languages.pick([found.languages[0] or languages.source, found.languages[1] or languages.target])
        if picked is None:
            counts["units skipped for lacking one of the languages"] += 1
        else:
            sides = (found.segment, found.translation)
            unit = Unit(sides[picked[0]], sides[picked[1]], "", found.hints.context, found.hints.limit)
            if picked == (0, 1) and found.translation.text:
                unit = unit._replace(plural=found.plural_form(languages.target))
            is_draft = _is_unconfirmed(found) or (found.translation.text.strip() and not found.is_translated)
            labels = found.languages[picked[0]], found.languages[picked[1]]
            entry = found.holder.getparent() if local_name(found.holder) == "segment" else found.holder
            line = (found.source if found.target is None else found.target).sourceline or 0
            comment = "\n".join(note.text or "" for note in entry.iter("{*}note"))
            key, flags = entry.get("id", ""), tuple(found.hints.flags)
            yield Labelled(unit, labels, not is_draft, line=line, key=key, flags=flags, comment=comment)


def state_of(holder: Element) -> str:
    """XLIFF 1.x keeps the state on the target, and 2.x on the segment, where it has a default."""
    default = "initial" if local_name(holder) == "segment" else ""
    return inherited([*holder.iterchildren("{*}target"), holder], "state") or default


def segment_marks(element: Element | None) -> list[Element]:
    return [] if element is None else [mark for mark in element.iter("{*}mrk") if mark.get("mtype") == "seg"]


def tool_status(unit: Element, source: Element) -> Element | None:
    """The `sdl:seg` element in which Trados keeps a segment's status."""
    return next((seg for seg in unit.iterfind("{*}seg-defs/{*}seg") if seg.get("id") == source.get("mid")), None)


def _is_new(found: XliffSegment) -> bool:
    """Whether the file says that nobody has worked on the segment. Trados and memoQ have their own ways to."""
    if found.holder.get("approved") == "yes":
        return False
    if (status := tool_status(found.holder, found.source)) is not None and status.get("conf"):
        return False
    if state := state_of(found.holder):
        return state in UNFINISHED_STATES or state == "initial"
    return status is not None or found.holder.get(f"{MEMOQ}status") == "NotStarted"


def _is_unconfirmed(found: XliffSegment) -> bool:
    """Whether the target still needs work, was rejected, or is a suggestion that nobody has reviewed."""
    holder = found.holder
    if (status := tool_status(holder, found.source)) is not None and status.get("conf"):
        return status.get("conf").startswith(TRADOS_UNCONFIRMED)
    if (target := holder.find("{*}target")) is None or holder.get("approved") == "yes":
        return False
    state = target.get("state", "")
    suggested = target.get("state-qualifier", "").startswith(SUGGESTIONS) and state not in CONFIRMED_STATES
    awaited = holder.get("subState") == REVIEW_SUBSTATE and holder.get("state") == "translated"
    is_pending = state == "new" or state.startswith("needs-") or holder.get("state") == "initial"
    return is_pending or suggested or awaited or holder.get(f"{MEMOQ}status") in MEMOQ_UNCONFIRMED


def _locked_by_tool(unit: Element, source: Element) -> bool:
    status = tool_status(unit, source)
    return (status is not None and status.get("locked") == "true") or any(
        key.endswith("}locked") and value in ("locked", "true") for key, value in unit.attrib.items()
    )


def _places(unit: Element) -> Iterator[tuple[Element, Element, Element | None]]:
    for holder in unit.iterchildren("{*}segment", "{*}ignorable") if local_name(unit) == "unit" else [unit]:
        source, target = holder.find("{*}source"), holder.find("{*}target")
        marks = segment_marks(holder.find("{*}seg-source")) or segment_marks(source)
        twins = {mark.get("mid"): mark for mark in segment_marks(target)}
        if marks and (twins or target is None or not "".join(target.itertext()).strip()):
            yield from ((holder, mark, twins.get(mark.get("mid"))) for mark in marks)
        elif source is not None:
            yield holder, source, target
