"""Emphasis by runs of a sign, with the flanking rules of CommonMark 0.31, section 6.2."""

import re
import unicodedata
from collections.abc import Iterator

from tmgraft.text.syntax.constructs import Construct, Kind, Scan

RUN = re.compile(r"\*++|_++|~~")
STRONG = 2


def emphasis(scan: Scan, signs: str) -> Iterator[Construct]:
    """Unless the syntax is declared, a run inside a word or a formula, as in 2*3*4, is text."""
    openers: dict[str, list[list[int]]] = {sign: [] for sign in signs}
    for run in RUN.finditer(scan.text):
        sign, (start, stop) = run[0][0], run.span()
        if sign not in signs:
            continue
        before, after = scan.raw[start - 1] if start else " ", scan.raw[stop : stop + 1] or " "
        opens, closes = _flanks(before, after), _flanks(after, before)
        if opens and closes and before.isalnum() and after.isalnum():
            opens = closes = sign != "_" and (scan.declared or stop - start >= STRONG)
        while closes and start < stop and openers[sign]:
            opener = openers[sign][-1]
            size = min(opener[1] - opener[0], stop - start, STRONG)
            yield Construct(Kind.MARKUP, opener[1] - size, start + size, (opener[1], start))
            for others in openers.values():  # what opened inside this pair can close no more
                while others and others[-1][0] > opener[0]:
                    others.pop()
            opener[1], start = opener[1] - size, start + size
            if opener[0] == opener[1]:
                openers[sign].pop()
        if opens and start < stop:
            openers[sign].append([start, stop])
    for start, stop in openers["*"]:
        if stop - start == STRONG and scan.usual:
            yield Construct(Kind.MALFORMED, start, stop, value="Strong emphasis is not closed.")


def _flanks(outer: str, inner: str) -> bool:
    return not inner.isspace() and (not _is_punctuation(inner) or outer.isspace() or _is_punctuation(outer))


def _is_punctuation(character: str) -> bool:
    return unicodedata.category(character)[0] in "PS"
