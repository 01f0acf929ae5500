"""Spell a translation in its source's syntax: the same escapes, one mnemonic, and the markup as text again."""

import re
from bisect import bisect_left
from html import unescape

from tmgraft.formats.segment import Segment
from tmgraft.text.segments import edited
from tmgraft.text.syntax import html
from tmgraft.text.syntax.constructs import Branch, Scan
from tmgraft.text.syntax.mnemonics import place_key
from tmgraft.text.syntax.parser import Parsed
from tmgraft.text.types import Target

NEEDLESS_REFERENCE = re.compile(r"&(?:apos|quot|#0?(?:34|39|91|93|124)|#x2[27]);")


def in_syntax_of(source: Parsed, restored: Target, stored: Parsed | None, branch: Branch | None) -> Parsed:
    """The translation as a parsed string. `stored` is the translator's own wording of it, if there is one."""
    if not source.chosen:
        return Parsed(restored.segment)
    text, spelt = restored.text, sorted(source.escapes)
    free = [True] * len(text)
    escapes: dict[int, str] = {}
    for start, stop, origin in restored.copied:
        free[start:stop] = [False] * (stop - start)
        for offset in spelt[bisect_left(spelt, origin) : bisect_left(spelt, origin + stop - start)]:
            escapes[offset - origin + start] = source.escapes[offset]
    spellings = _spellings(source)
    escapes |= {n: spellings[letter] for n, letter in enumerate(text) if letter in spellings and free[n]}
    for syntax, declared, usual in source.chosen:
        needed = syntax.escape(Scan(text, text, declared, usual, ("", ""), branch)) if syntax.escape else ()
        escapes |= {offset: spelling for offset, spelling in needed if free[offset]}
    result = Parsed(restored.segment, escapes=escapes)
    return _with_mnemonic(result, source, restored, free, stored) if source.mnemonic else result


def lacks_escapes(stored: Parsed, branch: Branch | None) -> bool:
    """Whether a stored translation, which may come from a plain string, has a sign that this syntax would misread."""
    text = stored.segment.text
    escapes = (one.syntax.escape for one in stored.chosen if one.declared or branch)
    needed = (one for escape in escapes if escape for one in escape(Scan(text, text, True, True, ("", ""), branch)))
    return any(
        stored.escapes.get(offset) != spelling and not any(one.start <= offset < one.stop for one in stored.kept)
        for offset, spelling in needed
    )


def has_markup(source: Parsed) -> bool:
    is_declared = any(one.declared and one.syntax is html.SYNTAX for one in source.chosen)
    return is_declared or bool(source.segment.tags or html.REFERENCE.search(source.original.text))


def without_escapes(text: str) -> str:
    """Some memories, such as Moses's, write quotation marks, bars and brackets as references outside any HTML."""
    return NEEDLESS_REFERENCE.sub(lambda found: unescape(found[0]), text) if "<" not in text else text


def _spellings(source: Parsed) -> dict[str, str]:
    """How the source spells each character that it escapes. Beside a mnemonic, its mark must be doubled."""
    text = source.segment.text
    mark = source.mnemonic[1] if source.mnemonic else ""
    return ({mark: 2 * mark} if mark not in text else {}) | {text[n]: code for n, code in source.escapes.items()}


def _label_of(source: Segment, key: int, translation: Segment) -> range:
    """An access key stays within the innermost pair of tags that it is in."""
    stops = {tag.pair: tag.offset for tag in source.tags if tag.kind == "close"}
    round_it = [tag.pair for tag in source.tags if tag.kind == "open" and tag.offset <= key < stops.get(tag.pair, 0)]
    edges = [tag.offset for tag in translation.tags if tag.pair in round_it[-1:]]
    return range(edges[0], edges[-1]) if edges and edges[0] < edges[-1] else range(len(translation.text))


def _with_mnemonic(result: Parsed, source: Parsed, restored: Target, free: list[bool], stored: Parsed | None) -> Parsed:
    (offset, mark), text = source.mnemonic or (0, ""), result.segment.text
    if stored and stored.mnemonic and stored.segment.text == text:
        return result._replace(mnemonic=(stored.mnemonic[0], mark))
    free = [is_free and n not in result.escapes for n, is_free in enumerate(free)]
    copies = [start + offset - origin for start, stop, origin in restored.copied if 0 <= offset - origin < stop - start]
    if copies and text[copies[0]] == source.segment.text[offset]:  # the key is in a name, which is kept with it
        return result._replace(mnemonic=(copies[0], mark))
    label = _label_of(source.segment, offset, result.segment)
    free = [is_free and n in label for n, is_free in enumerate(free)]
    was_inside_word = source.segment.text[max(offset - 1, 0) : offset].isalnum()
    place, added = place_key(text, free, source.segment.text[offset], was_inside_word)
    if not added:
        return result._replace(mnemonic=(place, mark))
    # The key in brackets is markup, not text, so it rides on the character before it.
    if place:
        spelling = result.escapes.get(place - 1, text[place - 1])
        return result._replace(escapes={**result.escapes, place - 1: f"{spelling}({mark}{added})"})
    return Parsed(edited(result.segment, [(len(text), len(text), f"({mark}{added})")]), escapes=result.escapes)
