"""Repair the known faults of exported XML, then parse it strictly. No DTD or entity is ever loaded."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.entities import html5

from lxml import etree

from tmgraft.errors import InputError
from tmgraft.formats import limits

PARSER_OPTIONS = {"resolve_entities": False, "load_dtd": False, "no_network": True, "encoding": "utf-8"}
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
FAULT = re.compile(
    r"<!\[CDATA\[.*?]]>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?]\s*)?>"
    r"|&(?!(?:amp|lt|gt|quot|apos);)"
    r"(?:(?P<numbers>(?:#x[0-9a-fA-F]{1,8};&(?=#x[dD][c-fC-F]..;)|#55\d{3};&(?=#5[67]\d{3};))?"
    r"#(?:x[0-9a-fA-F]{1,8}|\d{1,10});)|(?P<name>\w+;))?"
    r"|<(?=[\s\d=<>%(-])",
    re.DOTALL,
)
ROOT = re.compile(r"\A(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)
UNFINISHED = (("<![CDATA[", "]]>"), ("<!--", "-->"))


def root_name(head: str) -> str | None:
    found = ROOT.match(head)
    return found[1] if found else None


def local_name(element: etree._Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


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
    return FAULT.sub(mend, text)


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
    pending, started = "", False
    for chunk in chunks:
        pending += chunk
        if not started and pending.strip():
            pending, started = without_leading_space(pending), True
        cut = pending.rfind(">") + 1
        for opening, closing in UNFINISHED:
            start = pending.rfind(opening, 0, cut)
            if start >= 0 and pending.find(closing, start, cut) < 0:
                cut = start
        yield repair(pending[:cut], counts).encode()
        pending = pending[cut:]
        if len(pending) > 8 * limits.SEGMENT_CHARACTERS:
            raise InputError(f"{name}: a run of text is far over {limits.SEGMENT_CHARACTERS:,} characters. Split it.")
    yield repair(pending, counts).encode()


def without_leading_space(text: str) -> str:
    """Move white space from before the XML declaration, where it is illegal, to after it."""
    return re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", text, flags=re.DOTALL)


def syntax_error(name: str, error: etree.XMLSyntaxError, unit: int | None = None) -> InputError:
    place = f"{name}, line {error.lineno}" + (f", unit {unit}" if unit else "")
    cause = re.sub(r", line \d+, column \d+.*|,? (use|try) XML_PARSE_HUGE.*", "", error.msg, flags=re.DOTALL).strip()
    return InputError(f"{place}: the XML is not well formed ({cause}). Correct it there, or export the file again.")


def escape_text(text: str) -> str:
    text = FORBIDDEN.sub("", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def escape_attribute(text: str) -> str:
    return escape_text(text).replace('"', "&quot;")
