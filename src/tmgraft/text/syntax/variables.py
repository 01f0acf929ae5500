"""Variables in braces, after a dollar sign or after a colon, and the tags of template languages."""

import re
from collections.abc import Iterator

from tmgraft.text.syntax.constructs import Construct, Kind, Phase, Scan, Syntax, each

BRACES = re.compile(
    r"\{\{\{?[^{}\n]{0,200}+\}\}\}?"  # Mustache, Jinja, i18next
    r"|\{%[^{}\n]{1,200}?%\}|<%[^<>\n]{1,200}?%>"
    r"|[$#]\{[^{}\n]{1,200}+\}"  # shells, JavaScript, Ruby
    r"|(?<!%)\{[\w.\[\]$@-]{0,80}+(?:![rsa])?(?:[:,](?:[^{}\n]|\{\w*\}){0,40}+)?\}"  # Python, .NET, Rust
)
# In a declared format a doubled brace is a literal one, and a single one is a fault.
DOUBLED, SINGLE = re.compile(r"\{\{|\}\}"), re.compile(r"(?<![{}])[{}](?![{}])")
DOLLAR = re.compile(r"\$t?\([^()\n]{1,80}+\)|\$[A-Za-z_]\w*+\$(?!\w)|(?<![^\W_a-z])\$[A-Za-z_]\w*+|\$\$")
POSITIONAL = re.compile(r"\$[0-9@*#?](?![0-9]|[.,][0-9])")
# "Note:this", "[:alpha:]" and the role in ":ref:`x`" are not variables.
COLON = re.compile(r"""(?<![^\s("'“‘«„>\ufffc=#/-]):([A-Za-z]\w++)(?!:\S|`)""")


def _braces(scan: Scan) -> Iterator[Construct]:
    found = list(each(Kind.ARGUMENT, BRACES, scan.text))
    yield from found
    if scan.declared:
        rest = BRACES.sub(lambda one: " " * len(one[0]), scan.text)
        yield from each(Kind.VERBATIM, DOUBLED, rest)
        yield from each(Kind.MALFORMED, SINGLE, rest, "A brace has no partner.")


def _dollars(scan: Scan) -> Iterator[Construct]:
    yield from each(Kind.ARGUMENT, DOLLAR, scan.text)
    if scan.declared:  # otherwise $5 is a price
        yield from each(Kind.ARGUMENT, POSITIONAL, scan.text)


def _colons(scan: Scan) -> Iterator[Construct]:
    return each(Kind.ARGUMENT, COLON, scan.text)


def _has_colon_variable(text: str) -> bool:
    """Laravel's `:Name` is the variable with a capital, but alone it may as well be a slip of typing."""
    return any(found[1][0].islower() for found in COLON.finditer(text))


BRACE_SYNTAX = Syntax("braces", "{}<", BRACES.search, {Phase.ARGUMENTS: _braces})
SHELL_SYNTAX = Syntax("shell", "$", DOLLAR.search, {Phase.ARGUMENTS: _dollars}, loose="$")
COLON_SYNTAX = Syntax("colon", ":", _has_colon_variable, {Phase.ARGUMENTS: _colons}, loose=":")
