"""Directives that only a flag can declare: those of gettext's formats that are not C's, and Weblate's placeholders."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

import regex

from tmgraft.text.syntax.constructs import Construct, Kind, LimitError, Phase, Scan, Syntax, each
from tmgraft.text.syntax.printf import NAMED

GO_NUMBER = r"(?:\[[0-9]{1,3}\])?"
LISP = r"~(?:(?:[-+]?[0-9]{1,9}|'.|[vV#])?,){0,8}(?:[-+]?[0-9]{1,9}|'.|[vV#])?[:@]{0,2}"
# A Lisp directive that takes the next argument.
LISP_ARGUMENT = re.compile(rf"{LISP}[AaBbCcDdEeFfGgOoRrSsWwXx$]")
PATTERNS = {
    "go": rf"%[-+# 0]{{0,5}}{GO_NUMBER}(?:[0-9]{{1,9}}|\*)?(?:\.{GO_NUMBER}(?:[0-9]{{1,9}}|\*)?)?{GO_NUMBER}[A-Za-z%]",
    "pascal": r"%(?:(?:[0-9]{1,3}|\*)?:)?-?(?:[0-9]{1,9}|\*)?(?:\.(?:[0-9]{1,9}|\*))?[A-Za-z%]",
    # What GCC quotes is code.
    "gcc": r"%<(?:[^%]|%[^>]){0,200}+%>"
    r"|%(?:[0-9]{1,3}\$)?[q+#]{0,3}(?:\.(?:[0-9]{1,9}|\*))?(?:ll?|[wzt])?[A-Za-z%<>'{}@]",
    "php": NAMED + r"|%(?:[0-9]{1,3}\$)?(?:[-+ 0]|'.){0,4}[0-9]{0,9}(?:\.[0-9]{1,9})?[A-Za-z]",
    "lisp": rf"{LISP}(?:/[\w:-]{{1,80}}/|[^\s\w]|[A-Za-z_\n])",
}
# These open, part and close conditionals and loops, so the words between them must stay between them.
LISP_STRUCTURE = re.compile(r"~.*[\[\]{};^<>%&\n]", re.DOTALL)
VALUE = re.compile(r""":\s*+(r?)(?:"((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)')|:([^:]++)""")
PLACEHOLDERS = "placeholders:"
# The value of a construct that a translation must have, whoever wrote it.
NAMED_PLACEHOLDER = "named placeholder"
MATCHING_SECONDS = 1.0


def _directives(pattern: re.Pattern[str], scan: Scan) -> Iterator[Construct]:
    for one in each(Kind.ARGUMENT, pattern, scan.text):
        yield one._replace(kind=Kind.BREAK) if LISP_STRUCTURE.fullmatch(scan.text, one.start, one.stop) else one


def placeholder_syntax(flags: Sequence[str]) -> Syntax | None:
    """What the flag `placeholders:` names, as text or as `r"pattern"`."""
    patterns = [
        (double or single) if is_pattern else re.escape(bare.strip() or re.sub(r"\\(.)", r"\1", double or single))
        for flag in flags
        if flag.startswith(PLACEHOLDERS)
        for is_pattern, double, single, bare in VALUE.findall(flag)
    ]
    case = regex.IGNORECASE if "case-insensitive" in flags else 0
    return Syntax("placeholders", "", bool, {Phase.OWN: partial(_named, patterns, case)}) if patterns else None


def _named(patterns: Sequence[str], case: int, scan: Scan) -> Iterator[Construct]:
    for pattern in patterns:
        try:
            spans = [one.span() for one in regex.finditer(pattern, scan.text, case, timeout=MATCHING_SECONDS)]
        except regex.error as error:
            yield Construct(Kind.MALFORMED, 0, len(scan.text), value=f"Its flag has a faulty pattern: {error}.")
        except TimeoutError:
            raise LimitError(f"the pattern in its flag takes over {MATCHING_SECONDS:g} s to match") from None
        else:
            yield from (Construct(Kind.ARGUMENT, start, stop, None, NAMED_PLACEHOLDER) for start, stop in spans)


SYNTAXES = tuple(
    Syntax(name, "%~", lambda text: False, {Phase.ARGUMENTS: partial(_directives, re.compile(pattern))})
    for name, pattern in PATTERNS.items()
)
