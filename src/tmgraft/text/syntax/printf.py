"""Percent formats: C and POSIX, Python, Ruby, Java, Qt, Boost and Apple, and the `%name%` of Symfony and Windows."""

import re
from collections.abc import Iterator

from tmgraft.text.syntax.constructs import Construct, Kind, Phase, Scan, Syntax

SIZE = r"(?:[0-9]{1,9}+|\*(?:[0-9]{1,3}\$)?)"
ARGUMENT = r"(?:[0-9]{1,3}\$|\([^()%\n]{1,80}\)|<\w{1,80}>|<)?"
WIDTH = rf"{SIZE}?(?:\.{SIZE}?)?"
# As in `%ld%%` and `%dx%02d`, which start as a `%name%` does.
TWO_DIRECTIVES = r"%(?:hh?|ll?|[Lqzjt])?[sdiufgxX][x._-]?%[\w%.*-]"
# These are no format's start, so they go first.
NAMED = (
    r"%%"
    r"|%(?:[0-9]{1,3}\$)?#@\w{1,80}@"  # Apple's plural variables
    r"|%\{[\w.-]{1,80}\}"  # Ruby
    r"|%[0-9]{1,3}%(?!L?[0-9]|[sd]\b)|%\|[^|\s%]{1,20}\|"  # Boost
    rf"|(?!{TWO_DIRECTIVES})%[A-Za-z_][\w.-]{{1,80}}%(?![A-Za-z0-9](?:\$|\b))|%[A-Z][A-Z_]{{2,80}}[0-9]*"
    rf"|%{ARGUMENT}[-+#0']*{WIDTH}<PRI\w+>"
)
# Unless a flag says that it is a format, "50% off" is text, and so is a rare conversion that runs on into a word.
LIKELY = re.compile(
    rf"{NAMED}|%{ARGUMENT}[-+#0',]{{0,4}}{WIDTH}(?:[tT][A-Za-z]\b|(?:hh?|ll?|[Lqzjt])?[sdiufFgGeExXocpr@]|[A-Za-z]\b)"
    r"|%<\w{1,80}>|%L?[0-9]{1,2}|%Ln"
)
CERTAIN = re.compile(
    rf"{NAMED}|%{ARGUMENT}[-+#0', Iv]{{0,6}}{WIDTH}(?:[tT][A-Za-z]\b|(?:hh?|ll?|[LqzZjt])?[A-Za-z@])"
    r"|%<\w{1,80}>|%L?[0-9]{1,2}+(?!\$)"
)
UNFINISHED = re.compile(r"%(?:[0-9]{1,3}\$|[(<{]\w++)")
# A program takes these from its arguments in order, so they may not change places.
UNNUMBERED = re.compile(r"%(?![0-9]+[$%]|[%(<{#|]|[A-Z_]{3}|L?[0-9]+\Z|[\w.-]+%\Z).+|\{(?:[:!][^{}]*)?\}")
# What is filled with an opening tag and a closing one, as in "%1$sHelp%2$s".
HOLDS_MARKUP = re.compile(r"%(?:[0-9]+\$)?s|%[0-9]")


def _directives(scan: Scan) -> Iterator[Construct]:
    found = list((CERTAIN if scan.declared else LIKELY).finditer(scan.text))
    starts, number = {one.start() for one in found}, 0
    while number < len(found):
        first, *rest = found[number : number + 2]
        if (
            rest
            and all(HOLDS_MARKUP.fullmatch(one[0]) for one in (first, *rest))
            and enclose_words(scan.text, first, *rest)
        ):
            yield Construct(Kind.MARKUP, first.start(), rest[0].end(), (first.end(), rest[0].start()))
            number += 1
        else:
            yield Construct(Kind.ARGUMENT, *first.span())
        number += 1
    for one in UNFINISHED.finditer(scan.text):
        if one.start() not in starts and not scan.text.startswith("%", max(one.start() - 1, 0), one.start()):
            yield Construct(Kind.MALFORMED, *one.span(), value=f"The format directive {one[0]} is not finished.")


def enclose_words(text: str, first: re.Match[str], second: re.Match[str]) -> bool:
    """Whether the two cling to the words between them, and stand clear of those outside."""
    inner = text[first.end() : second.start()]
    before, after = text[max(first.start() - 1, 0) : first.start()], text[second.end() : second.end() + 1]
    clings = len(inner) > 1 and inner[:2].isalpha() and not inner[-1].isspace() and inner[-1] not in "([{\"'“‘«/=-"
    return clings and not before.isalnum() and not after.isalnum()


SYNTAX = Syntax("printf", "%", bool, {Phase.ARGUMENTS: _directives})
