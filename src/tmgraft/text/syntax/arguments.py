"""The arguments that a program fills into a string, found without knowing its syntax."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

from tmgraft.formats.plurals import PluralForm
from tmgraft.text.syntax import printf, variables
from tmgraft.text.syntax.constructs import Construct, Kind
from tmgraft.text.syntax.directives import LISP_ARGUMENT

ARGUMENT = re.compile(f"{printf.LIKELY.pattern}|{variables.BRACES.pattern}|\\{{ *[$-][\\w.-]+ *\\}}")
LITERAL_PERCENT = "%%"
# A directive that takes a string, and so is not the number of a plural message that has others.
TEXT = re.compile(r"%(?:[0-9]+\$)?[s@]")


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
    """Those of a protected token that must keep their order."""
    return [text] if LISP_ARGUMENT.match(text) else list(filter(printf.UNNUMBERED.fullmatch, arguments_of(text)))


def fit_plural_form(ours: Sequence[str], theirs: Sequence[str], form: PluralForm) -> bool:
    """A form may have its own source's arguments or the plural's. One for a single number may leave that number out.

    Of unnumbered arguments only the last can be left out, since the others would take the wrong values.
    """
    choices = [list(ours), arguments_of(form.plural)] if form.plural else [list(ours)]
    for own in list(choices) if form.may_omit_number else ():
        earlier = [n for n, one in enumerate(own) if printf.UNNUMBERED.fullmatch(one)][:-1]
        numbers = (n for n, one in enumerate(own) if n not in earlier and (len(own) == 1 or not TEXT.fullmatch(one)))
        choices += [own[:n] + own[n + 1 :] for n in numbers]
    return any(have_same_arguments(one, theirs) for one in choices)


def have_same_arguments(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """A translator may number printf's arguments, `%s %d` as `%2$d %1$s`, in order to move them."""
    in_order = list(filter(printf.UNNUMBERED.fullmatch, ours))
    if sorted(ours) == sorted(theirs):
        return in_order == list(filter(printf.UNNUMBERED.fullmatch, theirs))
    numbered = [f"%{number}${token[1:]}" for number, token in enumerate(in_order, start=1)]
    return sorted(theirs) == sorted(numbered + [token for token in ours if not printf.UNNUMBERED.fullmatch(token)])
