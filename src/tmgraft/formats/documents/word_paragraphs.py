"""Read a paragraph of WordprocessingML as a passage, and rebuild it from a translation (ECMA-376, part 1, 17.3)."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from itertools import groupby
from typing import NamedTuple

from lxml import etree

from tmgraft.formats.documents.passages import Passage
from tmgraft.formats.segment import Segment
from tmgraft.formats.xml.parsing import FORBIDDEN, XML_SPACE, local_name

type Element = etree._Element
# Word works these out again when it opens the file. They often stand inside a word.
CACHES = {"proofErr", "lastRenderedPageBreak", "softHyphen"}
# Properties that only steer the spelling checker, and so are no reason to keep two runs apart.
PROOFING = {"lang", "noProof"}
CONTAINERS = {"hyperlink", "ins", "moveTo", "smartTag", "customXml", "sdt", "dir", "bdo"}
BREAKS = {"br", "cr", "tab", "ptab"}
# What shows as a word does, but holds no prose.
OBJECTS = {"drawing", "pict", "object", "sym", "oMath", "oMathPara", "fldSimple", "AlternateContent", "sdt", "ruby"}
RANGE_MARK = re.compile(r"(?:bookmark|perm|\w+Range)(?:Start|End)")
CODE_STYLE = re.compile(r"(?i)code|verbatim|preformatted|sourcetext|\w+Tok$")
CODE_FONT = re.compile(r"(?i)courier|consolas|menlo|monaco|\bmono\b")
LINK_FIELD = re.compile(r"\s*HYPERLINK\b")


class Atom(NamedTuple):
    """One child of a run with that run's properties, or an element that is not in a run."""

    element: Element
    is_in_run: bool = False
    properties: Element | None = None

    @property
    def name(self) -> str:
        return local_name(self.element)

    @property
    def text(self) -> str:
        return self.element.text or "" if self.name == "t" else "\u2011" * (self.name == "noBreakHyphen")

    @property
    def look(self) -> str:
        """Runs with the same look can be one run."""
        own = (
            one for one in (self.properties if self.properties is not None else ()) if local_name(one) not in PROOFING
        )
        return str([(inner.tag, sorted(inner.items())) for one in own for inner in one.iter(etree.Element)])

    @property
    def field_mark(self) -> str:
        return _value(self.element, "fldCharType") if self.name == "fldChar" else ""


class Mark(NamedTuple):
    """What a tag stands for: `atoms` to write, and for an opening tag the `properties` of the text after it.

    That text goes into `container`, if there is one.
    """

    atoms: Sequence[Atom] = ()
    properties: Element | None = None
    container: Element | None = None


class Paragraph:
    """Its commonest look is that of untagged text, and each stretch with another look is a pair of tags."""

    def __init__(self, element: Element) -> None:
        self._element, self.passage = element, Passage[Mark]()
        self.root = element.getroottree().getroot()
        self._waiting: list[Atom] = []
        self._range_marks: list[Mark] = []
        atoms = _atoms(element)
        self._properties = _usual(atoms).properties
        if not _is_code(element.find("{*}pPr")):
            self._read(atoms)

    def rewrite(self, translation: Segment) -> None:
        """Bookmarks and comments' ranges keep their order, so that none ends before it starts."""
        _clear(self._element)
        places, in_order = [(self._element, self._properties)], iter(self._range_marks)
        for text, kind, mark in self.passage.pieces(translation):
            parent, properties = places[-1]
            if text:
                content = etree.SubElement(
                    run := self._new_run(parent, properties), run.tag[:-1] + "t", {XML_SPACE: "preserve"}
                )
                content.text = FORBIDDEN.sub("", text)
            mark = next(in_order) if any(mark is one for one in self._range_marks) else mark
            for atom in mark.atoms if mark else ():
                (self._new_run(parent, atom.properties) if atom.is_in_run else parent).append(atom.element)
            if mark and kind == "open":
                places.append((parent if mark.container is None else _clear(mark.container), mark.properties))
            elif kind == "close" and len(places) > 1:
                places.pop()

    def _new_run(self, parent: Element, properties: Element | None) -> Element:
        run = etree.SubElement(parent, self._element.tag[:-1] + "r")
        run.extend([] if properties is None else [deepcopy(properties)])
        return run

    def _read(self, atoms: Sequence[Atom]) -> None:
        usual = _usual(atoms).look
        for look, group in groupby(_units(atoms), key=lambda unit: unit[0].look if unit[0].text else None):
            units = list(group)
            if look is None:
                for unit in units:
                    self._read_markup(unit)
                continue
            own, properties = [unit[0] for unit in units], units[0][0].properties
            text = re.sub("[\t\r\n]", " ", "".join(atom.text for atom in own))
            if _is_code(properties):
                self.passage.add_kept(Mark(own), text)
            elif look == usual:
                self._add_text(text)
            else:
                self.passage.open("span", Mark((), properties))
                self._add_text(text)
                self.passage.close(Mark())
        self._add_waiting()

    def _read_markup(self, unit: list[Atom]) -> None:
        first, passage = unit[0], self.passage
        marks = [atom.field_mark for atom in unit]
        instruction = "".join(atom.element.text or "" for atom in unit if atom.name == "instrText")
        if marks[-1] == "end" and "separate" in marks and LINK_FIELD.match(instruction):
            result = marks.index("separate") + 1
            self._read_between(Mark(unit[:result]), unit[result:-1], Mark(unit[-1:]))
        elif (container := _container(first)) is not None:
            self._read_between(Mark(unit, None, container), _atoms(container), Mark())
        elif RANGE_MARK.fullmatch(first.name):
            self._waiting.append(first)
            if not passage.last_character.isalnum():
                self._add_waiting()
        elif first.name in OBJECTS or (len(unit) > 1 and marks[-1] == "end"):
            passage.add_kept(Mark(unit), "".join(atom.text for atom in unit))
        elif first.name in BREAKS or first.name in ("fldChar", "instrText"):
            passage.add_break(Mark(unit))
        else:
            passage.add_lone(Mark(unit))

    def _read_between(self, opening: Mark, atoms: Sequence[Atom], closing: Mark) -> None:
        self._add_waiting()
        self.passage.open("a", opening._replace(properties=_usual(atoms).properties))
        self._read(atoms)
        self.passage.close(closing)

    def _add_text(self, text: str) -> None:
        """A bookmark inside a word moves to its end."""
        rest = re.sub(r"\A\w+", "", text) if self._waiting else text
        self.passage.add_text(text[: len(text) - len(rest)])
        if rest:
            self._add_waiting()
            self.passage.add_text(rest)

    def _add_waiting(self) -> None:
        for atom in self._waiting:
            self._range_marks.append(Mark([atom]))
            self.passage.add_lone(self._range_marks[-1])
        self._waiting.clear()


def _atoms(parent: Element) -> list[Atom]:
    found = []
    for child in _content(parent):
        if local_name(child) == "r":
            found += [Atom(inner, True, child.find("{*}rPr")) for inner in _content(child)]
        else:
            found.append(Atom(child))
    return [atom for atom in found if atom.name not in CACHES and (atom.text or atom.name != "t")]


def _units(atoms: Sequence[Atom]) -> Iterator[list[Atom]]:
    """Each atom alone, but a whole field together. One that reaches into another paragraph is left in pieces."""
    ends, unclosed, index = {}, [], 0
    for number, atom in enumerate(atoms):
        if atom.field_mark == "begin":
            unclosed.append(number)
        elif atom.field_mark == "end" and unclosed:
            ends[unclosed.pop()] = number
    while index < len(atoms):
        yield list(atoms[index : (index := ends.get(index, index) + 1)])


def _usual(atoms: Iterable[Atom]) -> Atom:
    """An atom with the look that most of the prose has."""
    sizes, examples = Counter[str](), {}
    for atom in (atom for atom in atoms if atom.text and not _is_code(atom.properties)):
        sizes[look := atom.look] += len(atom.text)
        examples[look] = atom
    return examples[sizes.most_common(1)[0][0]] if sizes else Atom(etree.Element("t"))


def _container(atom: Atom) -> Element | None:
    """The element that holds the runs. A content control whose text is bound to the file's data is kept."""
    if atom.name != "sdt":
        return atom.element if atom.name in CONTAINERS else None
    return atom.element.find("{*}sdtContent") if atom.element.find("{*}sdtPr/{*}dataBinding") is None else None


def _content(parent: Element) -> list[Element]:
    return [child for child in parent.iterchildren(etree.Element) if not local_name(child).endswith("Pr")]


def _clear(parent: Element) -> Element:
    for child in _content(parent):
        parent.remove(child)
    return parent


def _is_code(properties: Element | None) -> bool:
    return properties is not None and any(
        CODE_FONT.search(_value(one, "ascii")) if local_name(one) == "rFonts" else CODE_STYLE.search(_value(one, "val"))
        for one in properties.iterchildren("{*}pStyle", "{*}rStyle", "{*}rFonts")
    )


def _value(element: Element, name: str) -> str:
    return str(element.get(f"{element.tag.rpartition('}')[0]}}}{name}", ""))
