"""Backslash escapes, which several formats share."""

import re

# Control characters, the line ends of Unicode and the byte-order mark, which no format should hold unescaped.
INVISIBLE = "\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff"
NAMED = {"\n": r"\n", "\t": r"\t", "\r": r"\r"}


def unicode_escape(character: str, letter: str = "u", digits: str = "04X") -> str:
    """Spell a character as one or two UTF-16 code units."""
    units = character.encode("utf-16-be", "surrogatepass")
    return "".join(f"\\{letter}{int.from_bytes(units[n : n + 2]):{digits}}" for n in range(0, len(units), 2))


def joined_surrogates(text: str) -> str:
    """Join the halves of pairs that escapes gave one by one. A half without its partner becomes U+FFFD."""
    if not re.search("[\ud800-\udfff]", text):
        return text
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
