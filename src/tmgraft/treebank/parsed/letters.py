"""What a text and a parser's words for it have in common, however each is cut up."""

import re
import unicodedata

PENN_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
ESCAPE = re.compile("|".join(PENN_BRACKETS))
# Parsers restyle quotes and dashes, and Penn-style ones put a backslash before / and *.
RESTYLED = dict.fromkeys("`‘’‚‹›", "'") | dict.fromkeys('"“”„«»', "''") | dict.fromkeys("–—", "--") | {"‐": "-"}
PLAIN_STYLE = str.maketrans(RESTYLED)
IGNORED = re.compile(r"[\s\x00-\x1f\u200b\ufeff\\]+")


def letters_of(*parts: str) -> str:
    """The characters without spaces, with one style of quotes and dashes, and with escaped brackets as brackets."""
    text = ESCAPE.sub(lambda found: PENN_BRACKETS[found[0]], " ".join(parts))
    return IGNORED.sub("", unicodedata.normalize("NFKD", text).translate(PLAIN_STYLE))
