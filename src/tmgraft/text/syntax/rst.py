"""reStructuredText's inline markup, with Sphinx's roles, by the Docutils specification.

Docutils gives no positions within a line, and so cannot write a string back as it was. The tests use it as oracle.
"""

import re
import unicodedata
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
# Directives whose first line is text, and those whose body is not.
PROSE_DIRECTIVES = "admonition|attention|caution|danger|error|hint|important|note|rubric|seealso|tip|topic|warning"
CODE_DIRECTIVES = "code-block|code|sourcecode|math|raw|toctree"
INDENTED = r"(?:\n++[ \t].*+)*+"
BLOCK = re.compile(
    rf"^ *+\.\. (?:{PROSE_DIRECTIVES})::"
    rf"|^ *+\.\. (?:{CODE_DIRECTIVES})::.*+{INDENTED}"
    r"|^ *+\.\. [\w-]++(?::[\w-]++)*+::.*+(?:\n ++:[\w-]++:.*+)*+"  # any other, with its argument and options
    r"|^ *+\.\. (?:[_|].*+|\[[^\[\]\s]++\])"  # a target, a substitution's definition, or a footnote's label
    r"|^([=~^\"'+*#-])\1{3,}+$"
    r"|^ *+(?:[-+*•]|#\.|[0-9]{1,9}\.|:[\w -]{1,40}+:) ++"
    rf"|(?<!:)::$(?:(?=\n\n){INDENTED})?",  # a literal block
    re.MULTILINE,
)
MENU_ARROW = re.compile(r"-->")
# What may stand before inline markup and after it, besides white space: these signs, and others by their category.
# The asterisk is for markup within emphasis, which Docutils shows as it is, without complaint.
BEFORE, AFTER = ("-:/'\"<([{*", "Ps"), ("-.,:;!?\\/'\")]}>*", "Pe")
UNCLEAR = "Inline markup is not closed, or touches the text beside it."
EITHER_SIDE = ("Pd", "Po", "Pi", "Pf")


def _stands_clear(scan: Scan, start: int, stop: int) -> bool:
    def allows(character: str, signs: str, category: str) -> bool:
        is_wide = not character.isascii() and unicodedata.category(character) in (category, *EITHER_SIDE)
        return character.isspace() or character in signs or is_wide

    return allows(scan.raw[start - 1] if start else " ", *BEFORE) and allows(scan.raw[stop : stop + 1] or " ", *AFTER)


def _inline(scan: Scan) -> Iterator[Construct]:
    for found in INLINE.finditer(scan.text):
        start, stop = found.span("text")
        target = EXPLICIT_TARGET.search(scan.text, start, stop) if found["role"] or found["suffix"] else None
        if found["stray"] or (found[0][0] != "\\" and not _stands_clear(scan, *found.span())):
            if "`" in found[0]:  # any other is likelier text
                yield Construct(Kind.MALFORMED, *found.span(), value=UNCLEAR)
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
        if _stands_clear(scan, pair.start, pair.stop):
            yield pair


SYNTAX = Syntax(
    "rst",
    "`*_|\\:-+#.=~",
    EVIDENCE.search,
    {Phase.BLOCKS: lambda scan: each(Kind.BREAK, BLOCK, scan.text), Phase.CODE: _inline, Phase.EMPHASIS: _emphasis},
    reserved="`*_|\\",
    telling="`:",
)
