"""reStructuredText's inline markup, with Sphinx's roles, by the Docutils specification.

Docutils gives no positions within a line, and so cannot write a string back as it was. The tests use it as oracle.
"""

import re
from collections.abc import Iterator

from tmgraft.text.syntax.constructs import Construct, Kind, Phase, Scan, Syntax, each
from tmgraft.text.syntax.emphasis import emphasis

ROLE = r":[A-Za-z][\w.+-]{0,40}+(?::[A-Za-z][\w.+-]{0,40}+){0,2}:"
EVIDENCE = re.compile(
    rf"{ROLE}`|[^`\s]`__?(?!\w)|(?<![`\w])``[^`\s][^`]{{0,200}}+``(?!`)|^\.\. [\w-]++::", re.MULTILINE
)
# Markup starts and ends at the edge of a word.
INLINE = re.compile(
    r"(?<![^\W_])(?:"
    r"``(?P<literal>[^\s`](?:[^`]|`(?!`))*+)``"
    rf"|(?P<role>{ROLE})?_?`(?P<text>(?:[^`\\]|\\.)++)`(?P<suffix>__?|{ROLE})?"
    r"|\|[^\s|][^|\n]{0,80}+(?<!\s)\|_{0,2}"  # a substitution
    r"|\[(?:[\w.-]{1,40}+|#\w{0,40}+|\*)\]_"  # a footnote or citation
    r"|(?<![\w.-])[^\W_](?:[.-]?[^\W_]){0,80}+__?"  # a one-word reference
    r")(?![^\W_])|\\.|(?P<stray>`++)",
    re.DOTALL,
)
EXPLICIT_TARGET = re.compile(r"(?<=\S)\s++<[^<>]++>\Z")
# Roles whose text is shown as it is, and names nothing.
PROSE_ROLES = {":abbr:", ":dfn:", ":emphasis:", ":guilabel:", ":menuselection:", ":strong:", ":title-reference:"}
BLOCK = re.compile(
    r"^ *+\.\. (?:[\w:-]++::|_.*+|\|.*+)"  # a directive, a target or a substitution's definition
    r"|^([=~^\"'+*#-])\1{3,}+$"
    r"|^ *+(?:[-+*•]|#\.|[0-9]{1,9}\.|:[\w -]{1,40}+:) ++"
    r"|(?<!:)::$",  # announces a literal block
    re.MULTILINE,
)
MENU_ARROW = re.compile(r"-->")


def _inline(scan: Scan) -> Iterator[Construct]:
    for found in INLINE.finditer(scan.text):
        start, stop = found.span("text")
        target = EXPLICIT_TARGET.search(scan.text, start, stop) if found["role"] or found["suffix"] else None
        if found["stray"]:
            yield Construct(Kind.MALFORMED, *found.span(), value="Inline markup is not closed, or touches a word.")
        elif found["literal"]:
            yield Construct(Kind.VERBATIM, *found.span(), found.span("literal"))
        elif target or found["role"] in PROSE_ROLES:
            yield Construct(Kind.MARKUP, *found.span(), (start, target.start() if target else stop))
            yield from (Construct(Kind.BREAK, *arrow.span()) for arrow in MENU_ARROW.finditer(scan.text, start, stop))
        else:
            yield Construct(Kind.VERBATIM, *found.span(), (start, stop) if found["text"] else None)


def _emphasis(scan: Scan) -> Iterator[Construct]:
    """Unlike Markdown's, it must stand clear of the words round it."""
    for pair in emphasis(scan._replace(declared=False), "*"):
        outside = scan.raw[max(pair.start - 1, 0) : pair.start] + scan.raw[pair.stop : pair.stop + 1]
        if not any(map(str.isalnum, outside)):
            yield pair


SYNTAX = Syntax(
    "rst",
    "`*_|\\:-+#.=~",
    EVIDENCE.search,
    {Phase.BLOCKS: lambda scan: each(Kind.BREAK, BLOCK, scan.text), Phase.CODE: _inline, Phase.EMPHASIS: _emphasis},
    reserved="`*_|\\",
)
