"""The mark before a label's access key: `&` in Windows, Qt and wxWidgets, `_` in GTK, and `~` in LibreOffice."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from tmgraft.text.syntax.constructs import Construct, Kind, Phase, Scan, Syntax
from tmgraft.text.syntax.html import REFERENCE

# A longer string, or one that ends as a sentence does, is a message and no label.
LABEL_WORDS = 12
# In `snake_case` both parts are words; in `ex_it` one is shorter than this.
SHORTEST_WORD = 3
# Languages without Latin letters put the key after the label, as in "ファイル(&F)", and before any of these.
TRAILING_SIGNS = ".…:： \n"
LETTERS = re.compile(r"[^\W_]*+")


def _key_position(text: str, mark: str, is_usual: bool, is_declared: bool = False) -> int | None:
    """Where the string's one mark stands, unless it looks like part of a name, an address or a formula."""
    single = [
        found.start() for found in re.finditer(f"{mark}{mark}?(?=[^\\W_])|{mark}{mark}", text) if len(found[0]) == 1
    ]
    single = [start for start in single if not REFERENCE.match(text, start)]
    if len(single) != 1 or (mark == "_" and text.replace("__", "").count("_") > 1):
        return None
    (start,) = single
    before, after = _letters(text[max(start - 40, 0) : start][::-1], 0)[::-1], _letters(text, start + 1)
    first, stop = start - len(before), start + 1 + len(after)
    in_name = re.match(r"[=(/]\S|\.\w", text[stop : stop + 2]) or (first and text[first - 1] in '/\\.=?$"')
    if is_declared and not in_name:
        return start
    is_label = len(text.split(maxsplit=LABEL_WORDS)) <= LABEL_WORDS and not re.search(r"\w\.\s*\Z", text[-9:])
    if not before:
        is_sure = after[0].isalpha() and (is_label or mark == "&") and not (mark == "~" and after.islower())
        return start if (is_sure and not in_name) or (is_usual and (after[0].isalpha() or mark != "~")) else None
    word = before + after
    is_sure = word.isalpha() and (word.istitle() or (mark == "&" and word.islower())) and is_label and not in_name
    is_short = min(len(before), len(after)) < SHORTEST_WORD or mark != "_"
    return start if (is_sure and (is_short or is_usual)) or (is_usual and is_short and is_label) else None


def _letters(text: str, start: int) -> str:
    found = LETTERS.match(text, start)
    return found[0] if found else ""


def _constructs(mark: str, scan: Scan) -> Iterator[Construct]:
    if (start := _key_position(scan.text, mark, scan.usual, scan.declared)) is not None:
        yield Construct(Kind.MNEMONIC, start, start + 1, value=mark)
    if start is not None or (scan.usual and mark == "&"):
        for doubled in re.finditer(rf"(?<!{mark}){mark}{mark}(?!{mark})", scan.text):
            yield Construct(Kind.ESCAPE, *doubled.span(), value=mark)


def place_key(text: str, free: Sequence[bool], key: str, may_be_inside: bool) -> tuple[int, str]:
    """Where the mark goes in a translation, or else where a key in brackets does; and that key, or nothing.

    The source's key is kept if a word starts with it, or if it `may_be_inside` a word and is. Only `free` characters
    may take the mark. Accented letters come last, since few keyboards have a key for them.
    """
    places = [n for n, letter in enumerate(text) if free[n] and letter.isalnum() and _has_a_key(letter)]
    if not places:
        return len(text.rstrip(TRAILING_SIGNS)), key.upper()

    def rank(n: int) -> tuple[bool, ...]:
        starts_word = not (n and text[n - 1].isalnum())
        is_same_key = text[n].lower() == key.lower() and (starts_word or may_be_inside)
        return not is_same_key, not text[n].isascii(), not starts_word, not text[n].isupper()

    return min(places, key=rank), ""


def _has_a_key(letter: str) -> bool:
    """Chinese, Japanese and Korean are typed through an input method."""
    return letter < "\u2e80"


def _syntax(name: str, mark: str) -> Syntax:
    return Syntax(
        name,
        mark,
        lambda text: _key_position(text, mark, False) is not None,
        {Phase.MNEMONICS: partial(_constructs, mark)},
    )


SYNTAXES = (_syntax("ampersand", "&"), _syntax("underscore", "_"), _syntax("tilde", "~"))
