"""Tell from its letters which script a text is in."""

import re
import unicodedata
from collections import Counter
from functools import cache

WORD = re.compile(r"[^\W\d_]+")
# ISO 15924's codes, by the first word of a letter's Unicode name, for the scripts that share a language with another.
SCRIPTS = {
    "ADLAM": "adlm",
    "ARABIC": "arab",
    "BENGALI": "beng",
    "CANADIAN": "cans",
    "CYRILLIC": "cyrl",
    "DEVANAGARI": "deva",
    "GURMUKHI": "guru",
    "LATIN": "latn",
    "MEETEI": "mtei",
    "MONGOLIAN": "mong",
    "OL": "olck",
    "TIFINAGH": "tfng",
    "VAI": "vaii",
}
# Unicode does not say which script a Chinese character belongs to, but each script's national character set does.
CHARACTER_SETS = {"hans": "gb2312", "hant": "big5"}


def script_in(text: str, other_side: str, expected: str) -> str:
    """The script of one side of a pair, whose language is often written in `expected`. Empty if nothing shows it.

    Words that the other side has too are names or code. Latin letters occur in every script's texts, so they count
    only where there are no others.
    """
    if expected in CHARACTER_SETS:
        letters = Counter(map(_chinese_script, text))
        return "" if letters["hans"] == letters["hant"] else max(CHARACTER_SETS, key=letters.__getitem__)
    if expected not in SCRIPTS.values():
        return ""
    shared = set(WORD.findall(other_side.lower()))
    letters = Counter(_script(word[0]) for word in WORD.findall(text.lower()) if word not in shared)
    others = (script for script, _ in letters.most_common() if script not in ("", "latn"))
    return next(others, "latn" if letters["latn"] else "")


@cache
def _script(letter: str) -> str:
    return SCRIPTS.get(unicodedata.name(letter, "").partition(" ")[0], "")


@cache
def _chinese_script(character: str) -> str:
    """Empty for a character that both scripts have, or neither."""
    homes = [script for script, codec in CHARACTER_SETS.items() if character.encode(codec, "ignore")]
    # Hong Kong's additions to Big5 include some simplified characters, so they count only where no other set has one.
    homes = homes or ["hant"] * bool(character.encode("big5hkscs", "ignore"))
    return homes[0] if len(homes) == 1 and unicodedata.name(character, "").startswith("CJK") else ""
