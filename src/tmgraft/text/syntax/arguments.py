"""The arguments that a program fills into a string, found without knowing its syntax."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

from tmgraft.text.syntax import printf, variables
from tmgraft.text.syntax.constructs import Construct, Kind

ARGUMENT = re.compile(f"{printf.LIKELY.pattern}|{variables.BRACES.pattern}|\\{{ *[$-][\\w.-]+ *\\}}")
LITERAL_PERCENT = "%%"


def arguments_of(text: str) -> list[str]:
    return [found[0] for found in ARGUMENT.finditer(text) if found[0] != LITERAL_PERCENT]


def widened(constructs: Iterable[Construct], text: str) -> Iterator[Construct]:
    """An argument that is a part of another syntax's, as `#` is of `%#@n@` and `{n}` of `%{n}`, takes all of it."""
    spans = [found.span() for found in ARGUMENT.finditer(text)]
    for one in constructs:
        index = bisect_right(spans, one.start, key=lambda span: span[0]) - 1
        is_part = one.kind is Kind.ARGUMENT and not one.template and index >= 0 and one.stop <= spans[index][1]
        yield Construct(Kind.ARGUMENT, *spans[index]) if is_part else one


def unnumbered(text: str) -> list[str]:
    """Those that must keep their order."""
    return list(filter(printf.UNNUMBERED.fullmatch, arguments_of(text)))


def have_same_arguments(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """A translator may number printf's arguments, `%s %d` as `%2$d %1$s`, in order to move them."""
    in_order = list(filter(printf.UNNUMBERED.fullmatch, ours))
    if sorted(ours) == sorted(theirs):
        return in_order == list(filter(printf.UNNUMBERED.fullmatch, theirs))
    numbered = [f"%{number}${token[1:]}" for number, token in enumerate(in_order, start=1)]
    return sorted(theirs) == sorted(numbered + [token for token in ours if not printf.UNNUMBERED.fullmatch(token)])
