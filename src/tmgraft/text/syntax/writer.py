"""Spell a translation in its source's syntax: the same escapes, one mnemonic, and the markup as text again."""

from bisect import bisect_left

from tmgraft.text.segments import edited
from tmgraft.text.syntax.constructs import Branch, Scan
from tmgraft.text.syntax.mnemonics import place_key
from tmgraft.text.syntax.parser import Parsed
from tmgraft.text.types import Target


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
    return _with_mnemonic(result, source, free, stored) if source.mnemonic else result


def _spellings(source: Parsed) -> dict[str, str]:
    """How the source spells each character that it escapes. Beside a mnemonic, its mark must be doubled."""
    text = source.segment.text
    mark = source.mnemonic[1] if source.mnemonic else ""
    return ({mark: 2 * mark} if mark not in text else {}) | {text[n]: code for n, code in source.escapes.items()}


def _with_mnemonic(result: Parsed, source: Parsed, free: list[bool], stored: Parsed | None) -> Parsed:
    (offset, mark), text = source.mnemonic or (0, ""), result.segment.text
    if stored and stored.mnemonic and stored.segment.text == text:
        return result._replace(mnemonic=(stored.mnemonic[0], mark))
    free = [is_free and n not in result.escapes for n, is_free in enumerate(free)]
    was_inside_word = source.segment.text[max(offset - 1, 0) : offset].isalnum()
    place, added = place_key(text, free, source.segment.text[offset], was_inside_word)
    if not added:
        return result._replace(mnemonic=(place, mark))
    # The key in brackets is markup, not text, so it rides on the character before it.
    if place:
        spelling = result.escapes.get(place - 1, text[place - 1])
        return result._replace(escapes={**result.escapes, place - 1: f"{spelling}({mark}{added})"})
    return Parsed(edited(result.segment, [(len(text), len(text), f"({mark}{added})")]), escapes=result.escapes)
