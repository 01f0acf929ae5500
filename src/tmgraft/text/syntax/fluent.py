"""Placeables of Project Fluent 1.0, in the value of a message. Each variant of a selection is a segment of its own."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tmgraft.core.files.limits import MESSAGE_NESTING
from tmgraft.formats.plurals import CATEGORIES, OTHER
from tmgraft.text.syntax.arguments import widened
from tmgraft.text.syntax.constructs import Branch, Construct, Kind, LimitError, Phase, Scan, Syntax
from tmgraft.text.syntax.plurals import copies_of, form_of, target_branches

STRING = r'"(?:[^"\\\n]|\\.)*+"'
NAME = r"[A-Za-z][\w-]*+"
EVIDENCE = re.compile(rf'(?<!\{{)\{{\s*+(?:[$-]{NAME}|[A-Z][A-Z0-9_-]*+\(|"(?:[^"\\\n]|\\.){{0,20}}"\s*+\}})')
# Fluent is written with spaces in its braces. Without them, as in `{$a->name}`, a fault shows another syntax.
TIGHT = re.compile(r"\{\$[\w-]*+[^\s\w]")
ARGUMENTS = rf"\((?:{STRING}|[^(){{}}\"]|\([^(){{}}]*+\))*+\)"
EXPRESSION = re.compile(
    rf"\{{\s*+({STRING}|-?[0-9]++(?:\.[0-9]++)?|[$-]?{NAME}(?:\.{NAME})?(?:\s*+{ARGUMENTS})?)\s*+(->|\}}|(?<=-)>)"
)
OUTER_BRACES = re.compile(r"(?:\{\s*+(?=\{))++")
VARIANT = re.compile(r"(\s*+)(\*?)\[\s*+([\w.-]++)\s*+\] *+")
# Text stops at a brace, or at a line that starts another variant.
TEXT_END = re.compile(r"[{}]|\n *+\*?\[")
END = re.compile(r"\s*+\}")
# A line that started so would be read as a variant or an attribute.
BREAK_BEFORE_SIGN = re.compile(r"\n *+(?=[\[*.])")


class _MalformedError(Exception):
    pass


class _Variant(NamedTuple):
    before: str
    is_default: bool
    start: int
    stop: int


def _placeable(scan: Scan, start: int, depth: int) -> Construct:
    """Further pairs of braces round one, as in `{ { $name } }`, change nothing."""
    outer = OUTER_BRACES.match(scan.raw, start)
    inner = _expression(scan, outer.end() if outer else start, depth)
    stop = inner.stop
    for _ in range(scan.raw.count("{", start, inner.start)):
        if not (end := END.match(scan.raw, stop)):
            raise _MalformedError("A brace is not closed")
        stop = end.end()
    template = inner.template and [range(start, inner.start), *inner.template, range(inner.stop, stop)]
    return inner._replace(start=start, stop=stop, template=template if outer else inner.template)


def _expression(scan: Scan, start: int, depth: int) -> Construct:
    text = scan.raw
    if not (head := EXPRESSION.match(text, start)):
        raise _MalformedError("A brace opens no placeable")
    if head[2] == "}":
        return Construct(Kind.ARGUMENT, *head.span())
    if depth >= MESSAGE_NESTING:
        raise LimitError(f"its selections are nested over {MESSAGE_NESTING} deep")
    variants: dict[str, _Variant] = {}
    position = head.end()
    while key := VARIANT.match(text, position):
        position = key.end()
        while (end := TEXT_END.search(text, position)) and end[0] == "{":
            position = _placeable(scan, end.start(), depth + 1).stop
        position = key.end() + len(text[key.end() : end.start() if end else len(text)].rstrip())
        variants.setdefault(key[3], _Variant(key[1], bool(key[2]), key.end(), position))
    if not (end := END.match(text, position)):
        raise _MalformedError("A selection is not closed")
    if sum(variant.is_default for variant in variants.values()) != 1:
        raise _MalformedError("A selection does not have one default variant")
    template = [range(start, head.end()), *_variants(scan, head[1], variants), range(position, end.end())]
    return Construct(Kind.ARGUMENT, start, end.end(), value=head[1], template=template)


def _variants(scan: Scan, selector: str, variants: dict[str, _Variant]) -> Iterator[str | Branch]:
    sources = {key: key for key in variants}
    is_plural = all(key in CATEGORIES or key[0].isdigit() for key in variants) and len(variants) > 1
    if is_plural and OTHER in variants and variants[OTHER].is_default:
        variable = re.search(rf"\${NAME}|\Z", selector)
        shown = {key: variable[0] in scan.raw[one.start : one.stop] for key, one in variants.items() if variable}
        sources = target_branches(shown, scan.languages, "ordinal" in selector, "1")
    copies = copies_of(sources, scan.branch)
    for key, source in sources.items():
        before, is_default, start, stop = variants[source]
        # The default's asterisk takes the place of a space, so that the brackets line up.
        yield f"{before}{'*' if is_default and key == source else ' ' * is_default}[{key}] "
        branch = Branch(start, stop, f"{selector} {key}", key * is_plural, copies=copies[source])
        form = form_of(key, scan.languages[1]) if is_plural and "ordinal" not in selector else None
        yield branch._replace(plural=form, is_added=key not in variants)
    yield from (Branch(one.start, one.stop, "", copies=0) for key, one in variants.items() if key not in copies)


def _constructs(scan: Scan) -> list[Construct]:
    found: list[Construct] = []
    try:
        while (start := scan.raw.find("{", found[-1].stop if found else 0)) >= 0:
            found.append(_placeable(scan, start, 0))
    except _MalformedError as error:
        is_fluent = scan.declared or (EVIDENCE.match(scan.raw, start) and not TIGHT.match(scan.raw, start))
        return (
            [Construct(Kind.MALFORMED, 0, len(scan.raw), value=f"{error} in this Fluent message.")] if is_fluent else []
        )
    return list(widened(found, scan.raw))


SYNTAX = Syntax("fluent", "{", EVIDENCE.search, {Phase.MESSAGES: _constructs}, reserved="{}", misread=BREAK_BEFORE_SIGN)
