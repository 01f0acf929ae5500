"""Whether the text between a pair of tags is translated or kept."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from tmgraft.text.markup import tag_type

# HTML's elements for code and for what is not shown. `kbd` is not among them: keys have names in each language.
KEPT_ELEMENTS = {"<code>", "<pre>", "<samp>", "<script>", "<style>", "<tt>"}
NO_TRANSLATION = re.compile(r"""\stranslate\s*=\s*["']?no\b|\sclass\s*=\s*["'][^"']*\bnotranslate\b""", re.IGNORECASE)
NAME = re.compile(r"<([A-Za-z][\w:.-]*)")
CLASS = re.compile(r"""\sclass\s*=\s*(?:"[^"]*"|'[^']*')""")
CACHED_TAGS = 4096


@lru_cache(maxsize=CACHED_TAGS)
def tag_kinds(code: str) -> Sequence[str]:
    """What an opening tag may be listed as, most exact first: itself, its name with its class, and its name."""
    if not (name := NAME.match(code)):
        return (code,)
    classes = CLASS.search(code)
    return tag_type(code), f"<{name[1]}{classes[0] if classes else ''}>", f"<{name[1]}>"


def tag_family(code: str) -> str:
    """Tags that differ only in other attributes than their class are learned about together."""
    return tag_kinds(code)[:2][-1]


def keeps_content(code: str, listed: Mapping[str, bool]) -> bool:
    """`listed` is the tag map's word on each kind of tag."""
    if NO_TRANSLATION.search(code):
        return True
    kinds = tag_kinds(code)
    return next((listed[kind] for kind in kinds if kind in listed), kinds[-1].lower() in KEPT_ELEMENTS)
