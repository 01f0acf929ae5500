"""Repair the known faults of exported XML, then parse it strictly. No DTD or entity is ever loaded."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.entities import html5

from lxml import etree

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits

PARSER_OPTIONS = {"resolve_entities": False, "load_dtd": False, "no_network": True, "encoding": "utf-8"}
XML_LANG, XML_SPACE = (f"{{http://www.w3.org/XML/1998/namespace}}{name}" for name in ("lang", "space"))
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# CDATA, comments and the DOCTYPE are not repaired. One that is still open runs to the end of the text.
VERBATIM = re.compile(
    r"<!(?:\[CDATA\[.*?]]>|--.*?-->|DOCTYPE[^>\[]*(?:\[.*?]\s*)?>|(?P<open>(?:\[CDATA\[|--|DOCTYPE).*))", re.DOTALL
)
SUSPECT_AMPERSAND, BARE_BRACKET = r"&(?!(?:amp|lt|gt|quot|apos);)", r"<(?=[\s\d=<>%(-])"
FAULT = re.compile(
    f"{VERBATIM.pattern}|{BARE_BRACKET}|{SUSPECT_AMPERSAND}"
    r"(?:(?P<numbers>(?:#x[0-9a-fA-F]{1,8};&(?=#x[dD][c-fC-F]..;)|#55\d{3};&(?=#5[67]\d{3};))?"
    r"#(?:x[0-9a-fA-F]{1,8}|\d{1,10});)|(?P<name>\w+;))?",
    re.DOTALL,
)
# Each starts with a fixed character, so searching for them is far quicker than for FAULT.
SUSPECTS = (re.compile(SUSPECT_AMPERSAND), re.compile(BARE_BRACKET))
ROOT = re.compile(r"\A(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)


def root_name(head: str) -> str | None:
    found = ROOT.match(head)
    return found[1] if found else None


def local_name(element: etree._Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def inherited(lineage: Iterable[etree._Element], *attributes: str) -> str:
    """The value on the first of the elements that has one of the attributes."""
    return next((str(element.get(name)) for element in lineage for name in attributes if element.get(name)), "")


def repair(text: str, counts: Counter[str]) -> str:
    """Line numbers are the same afterwards."""

    def mend(fault: re.Match[str]) -> str:
        if fault[0].startswith("<!"):
            return fault[0]
        if fault["numbers"]:
            return _mend_numbers(fault[0], counts)
        if fault["name"] in html5:
            counts["HTML entities replaced by their characters"] += 1
            return "".join(f"&#{ord(character)};" for character in html5[fault["name"]])
        counts["unknown entities kept as text" if fault["name"] else f"bare {fault[0]} signs kept as text"] += 1
        return "&lt;" if fault[0] == "<" else "&amp;" + fault[0][1:]

    text, controls = FORBIDDEN.subn(" ", text)
    counts.update({"control characters replaced by a space": controls} if controls else {})
    return FAULT.sub(mend, text) if any(suspect.search(text) for suspect in SUSPECTS) else text


def _mend_numbers(references: str, counts: Counter[str]) -> str:
    codes = [int(n[1:], 16) if n[0] == "x" else int(n) for n in re.findall(r"#(\w+);", references)]
    if len(codes) == 2 and 0xD800 <= codes[0] < 0xDC00 <= codes[1] < 0xE000:
        counts["surrogate pairs joined"] += 1
        return f"&#{0x10000 + ((codes[0] & 0x3FF) << 10) + (codes[1] & 0x3FF)};"
    if all(code <= 0x10FFFF and not FORBIDDEN.match(chr(code)) for code in codes):
        return references
    counts["control characters replaced by a space"] += 1
    return " "


def repaired_chunks(chunks: Iterable[str], name: str, counts: Counter[str]) -> Iterator[bytes]:
    """Repair a stream, cutting it only where no tag, reference, comment or CDATA section is open."""
    pending, started, line = "", False, 1
    for chunk in chunks:
        pending += chunk
        if not started and ">" in pending:
            pending, started = without_leading_space(pending), True
        cut = pending.rfind(">") + 1
        cut = next((found.start() for found in VERBATIM.finditer(pending, 0, cut) if found["open"]), cut)
        yield repair(pending[:cut], counts).encode()
        pending, line = pending[cut:], line + pending.count("\n", 0, cut)
        if len(pending) > limits.RUN_CHARACTERS:
            raise InputError(
                f"{name}, line {line}: a text or comment has over {limits.RUN_CHARACTERS:,} characters. Shorten it."
            )
    yield repair(pending, counts).encode()


def without_leading_space(text: str) -> str:
    """Move white space from before the XML declaration, where it is illegal, to after it."""
    return re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", text, flags=re.DOTALL)


def parse_whole(text: str, name: str, unit_names: Iterable[str]) -> etree._Element:
    """The root of a repaired text. An error's place is counted in the elements that `unit_names` lists."""
    try:
        return etree.fromstring(text.encode(), etree.XMLParser(huge_tree=True, **PARSER_OPTIONS))
    except etree.XMLSyntaxError as error:
        before = "\n".join(text.split("\n")[: error.lineno])
        raise syntax_error(name, error, sum(before.count(f"<{unit}") for unit in unit_names)) from None


def syntax_error(name: str, error: etree.XMLSyntaxError, unit: int | None = None) -> InputError:
    place = f"{name}, line {error.lineno}" + (f", unit {unit}" if unit else "")
    if "Excessive depth" in error.msg:
        return InputError(f"{place}: elements are nested over {limits.INLINE_NESTING} deep. Remove the unit.")
    cause = re.sub(r", line \d+, column \d+.*|,? (use|try) XML_PARSE_HUGE.*", "", error.msg, flags=re.DOTALL).strip()
    return InputError(f"{place}: the XML is not well formed ({cause}). Correct it there, or export the file again.")


def escape_text(text: str) -> str:
    text = FORBIDDEN.sub("", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def escape_attribute(text: str) -> str:
    return escape_text(text).replace('"', "&quot;")


def wrong_root(name: str, head: str) -> InputError:
    root = root_name(head)
    found = f"its root element is <{root}>" if root else "it is empty or does not start with an XML element"
    return InputError(f"{name} is not TMX or XLIFF: {found}. Export the memory again.")
