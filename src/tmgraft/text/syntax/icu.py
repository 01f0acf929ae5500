"""ICU MessageFormat, by the grammar in ICU's `MessageFormat` reference, with its default rule for apostrophes.

A plural, select or choice argument is one protected token, and each of its branches a segment of its own.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tmgraft.core.files.limits import MESSAGE_NESTING
from tmgraft.text.syntax.arguments import widened
from tmgraft.text.syntax.constructs import Branch, Construct, Kind, LimitError, Phase, Scan, Syntax, Template
from tmgraft.text.syntax.plurals import copies_of, form_of, target_branches

TYPES = "plural|selectordinal|select|choice|number|date|time|spellout|ordinal|duration"
EVIDENCE = re.compile(rf"\{{\s*+[\w.$-]++\s*+,\s*+(?:{TYPES})\s*+[,}}]")
HEAD = re.compile(r"\{\s*+([\w.$-]++)\s*+(?:,\s*+(\w++)\s*+)?([,}])")
OFFSET = re.compile(r"\s*+offset\s*+:\s*+([0-9]{1,9}+)")
SELECTOR = re.compile(r"(\s*+)(=?[\w.-]++)(\s*+)\{")
END = re.compile(r"\s*+\}")
CHOICE_LIMIT = re.compile(r"\s*+[-+0-9.eE∞]++\s*+[#<≤]")
SPECIAL = re.compile(r"[{}'#|]")
QUOTED = re.compile(r"'(?:[^']|'')*+(?:'|\Z)")
BARE_NUMBER = re.compile(r"(?<![\w&#])#(?![\w#])")
APOSTROPHE_BEFORE_SYNTAX = re.compile(r"'(?=['{}#|]|\Z)")


class _MalformedError(Exception):
    pass


class _Case(NamedTuple):
    """A selector with the white space before it and after it, and its text."""

    before: str
    after: str
    start: int
    stop: int


class _Reader:
    """Each method takes the position of a part, and gives the position after it."""

    def __init__(self, scan: Scan) -> None:
        self._scan, self._text = scan, scan.raw

    def message(self, position: int, depth: int, ends: str, has_number: bool, found: list[Construct]) -> int:
        """Text up to one of the characters `ends`. Its own constructs are added to `found`."""
        if depth > MESSAGE_NESTING:
            raise LimitError(f"its arguments are nested over {MESSAGE_NESTING} deep")
        text, quotable = self._text, tuple("{}" + "#" * has_number + ends)
        while special := SPECIAL.search(text, position):
            start, position, sign = *special.span(), special[0]
            if sign in ends:
                return start
            if sign == "{":
                found.append(self._argument(start, depth, has_number))
            elif sign == "#" and (has_number or BARE_NUMBER.match(text, start)):
                found.append(Construct(Kind.ARGUMENT, start, position))
            elif not depth and _is_formatted_twice(self._scan) and text.startswith("''''", start):
                found.append(Construct(Kind.ESCAPE, start, start + 4, value="'"))
            elif text.startswith("''", start):
                found.append(Construct(Kind.ESCAPE, start, start + 2, value="'"))
            elif text.startswith(quotable, position) and (quoted := QUOTED.match(text, start)):
                found.append(Construct(Kind.VERBATIM, *quoted.span()))
            else:
                continue
            position = found[-1].stop
        if ends:
            raise _MalformedError("A brace is not closed")
        return len(text)

    def _argument(self, start: int, depth: int, has_number: bool) -> Construct:
        if not (head := HEAD.match(self._text, start)):
            raise _MalformedError("A brace opens no argument")
        name, kind, position = head[1], head[2], head.end()
        if head[3] == "}":
            if kind in ("plural", "selectordinal", "select", "choice"):
                raise _MalformedError(f"The argument {name} has no branches")
            return Construct(Kind.ARGUMENT, start, position)
        if kind in ("plural", "selectordinal", "select"):
            return self._selection(head, depth, has_number)
        if kind == "choice":
            return self._choice(head, depth)
        return Construct(Kind.ARGUMENT, start, self._style(position))

    def _style(self, position: int) -> int:
        depth = 1
        while depth and (special := SPECIAL.search(self._text, position)):
            quoted = QUOTED.match(self._text, special.start())
            position, depth = (quoted or special).end(), depth + (special[0] == "{") - (special[0] == "}")
        if depth:
            raise _MalformedError("A brace is not closed")
        return position

    def _selection(self, head: re.Match[str], depth: int, in_plural: bool) -> Construct:
        """ICU itself takes `#` for text in a select inside a plural, but other readers do not, so it is kept."""
        text, name, is_plural = self._text, head[1], head[2] != "select"
        offset = OFFSET.match(text, head.end()) if is_plural else None
        first = position = (offset or head).end()
        cases: dict[str, _Case] = {}
        while selector := SELECTOR.match(text, position):
            stop = self.message(selector.end(), depth + 1, "}", is_plural or in_plural, [])
            cases.setdefault(selector[2], _Case(selector[1], selector[3], selector.end(), stop))
            position = stop + 1
        if not (end := END.match(text, position)):
            raise _MalformedError(f"The branches of {name} are not all of the form selector {{text}}")
        if "other" not in cases:
            raise _MalformedError(f"The argument {name} has no branch 'other'")
        sources = {key: key for key in cases}
        if is_plural:
            shows = re.compile(rf"#|\{{\s*{re.escape(name)}\b")
            shown = {key: bool(shows.search(text, case.start, case.stop)) for key, case in cases.items()}
            exact = f"={1 + int(offset[1]) if offset else 1}"  # an exact selector ignores the offset
            sources = target_branches(shown, self._scan.languages, head[2] != "plural", exact)
        template: list[range | str | Branch] = [range(head.start(), first)]
        spaces, copies = [case.before for case in cases.values()], copies_of(sources, self._scan.branch)
        for number, (key, source) in enumerate(sources.items()):
            _, after, start, stop = cases[source]
            branch = Branch(
                start, stop, f"{name} {key}", key * is_plural, is_plural or in_plural, copies=copies[source]
            )
            if head[2] == "plural":
                branch = branch._replace(plural=form_of(key, self._scan.languages[1]), is_added=key not in cases)
            template += [f"{spaces[min(number, len(spaces) - 1)]}{key}{after}{{", branch, "}"]
        template += [Branch(case.start, case.stop, "", copies=0) for key, case in cases.items() if key not in copies]
        return _nested(head, end.end(), [*template, range(position, end.end())])

    def _choice(self, head: re.Match[str], depth: int) -> Construct:
        template: list[range | str | Branch] = []
        done, position, copies = head.start(), head.end(), self._scan.branch.copies if self._scan.branch else 1
        while limit := CHOICE_LIMIT.match(self._text, position):
            stop = self.message(limit.end(), depth + 1, "|}", False, [])
            branch = Branch(limit.end(), stop, f"{head[1]} {limit[0].strip()}", copies=copies)
            template += [range(done, limit.end()), branch]
            done, position = stop, stop + 1
            if self._text[stop] == "}":
                return _nested(head, position, [*template, "}"])
        raise _MalformedError(f"The choices of {head[1]} are not all of the form number#text")


def _nested(head: re.Match[str], stop: int, template: Template) -> Construct:
    return Construct(Kind.ARGUMENT, head.start(), stop, value=f"{head[1]}, {head[2]}", template=template)


def _constructs(scan: Scan) -> list[Construct]:
    found: list[Construct] = []
    try:
        _Reader(scan).message(0, 0, "", bool(scan.branch and scan.branch.has_number), found)
    except _MalformedError as error:
        # Where ICU is only usual in the job, a stray brace may belong to another syntax.
        is_icu = scan.declared or EVIDENCE.search(scan.raw)
        return [Construct(Kind.MALFORMED, 0, len(scan.raw), value=f"{error} in this ICU message.")] if is_icu else []
    return list(widened(found, scan.raw))


def _apostrophes(scan: Scan) -> Iterator[tuple[int, str]]:
    """An apostrophe before a brace would start a quotation, as in the French l'{name}."""
    for found in APOSTROPHE_BEFORE_SYNTAX.finditer(scan.raw):
        if scan.branch or found.end() < len(scan.raw):
            yield found.start(), "''"


def _all_apostrophes(scan: Scan) -> Iterator[tuple[int, str]]:
    """Java's own MessageFormat drops every single apostrophe of a message that has arguments."""
    if scan.branch or "{" in scan.raw:
        spelling = "''''" if _is_formatted_twice(scan) else "''"
        yield from ((found.start(), spelling) for found in re.finditer("'", scan.raw))


def _is_formatted_twice(scan: Scan) -> bool:
    """Java reads a choice as a message once more if it holds an argument."""
    return bool(scan.branch and scan.branch.name.endswith(("#", "<", "≤")) and "{" in scan.raw)


SYNTAX = Syntax("icu", "{'#", EVIDENCE.search, {Phase.MESSAGES: _constructs}, "{}#", _apostrophes)
JAVA_SYNTAX = SYNTAX._replace(name="java", evidence=lambda text: False, escape=_all_apostrophes)
