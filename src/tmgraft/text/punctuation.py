"""Put right the punctuation of a sentence's draft, whichever mode made it."""

import re

import regex

from tmgraft.core.languages import primary_language, subtags
from tmgraft.text.segments import Edit
from tmgraft.text.spelling import is_shouted
from tmgraft.text.targets import edited_target, free_words
from tmgraft.text.types import Prepared, Target

# Each mark that can end a sentence or a label, with the ways in which a translation may write it.
FINAL_MARKS = {"...": r"…|\.\.\.", "…": r"…|\.\.\.", "?": r"[?？؟]", "!": r"[!！]", ":": r"[:：](?!\S)", ".": "。"}
ENDS_CLEAN = regex.compile(r"[^\p{L}\p{N}]*+")
LAST_STOP = re.compile(r"(?:(?<=\w{4})\.|。)(?= ?\Z)")
INVERTED = {"?": "¿", "!": "¡"}
INVERTING_LANGUAGES = ("es", "ast")
SPANISH_SENTENCE = re.compile(r"[^\s.?!:](?:[^.?!:\n]|[.?!:](?=[^\s.?!]))*+[.?!:]*+")
INVERTED_MARK = re.compile("[¿¡]")
TIGHT_SIGN = re.compile(r"(?<=[^\W\d_])[;:,?!](?=[^\W\d_])")
SEMICOLON = re.compile(r"(?<=[^\s;]);(?= )")
SMALL_LETTERS = re.compile(r"[^\W\d_A-Z]+")
# Scripts from here on have no spaces round their signs.
FIRST_UNSPACED = "\u2e80"


def punctuated(source: Prepared, target: Target, language: str) -> Target:
    source, primary = source.bare or source, primary_language(language)
    target = edited_target(target, _final_mark(source, target))
    if not TIGHT_SIGN.search(source.segment.text):
        tight = (one for one in free_words(target, TIGHT_SIGN) if target.text[one.end()] < FIRST_UNSPACED)
        # German writes "Benutzer:innen", so only a sign that the source has too is at fault.
        target = edited_target(target, [(one.end(), one.end(), " ") for one in tight if one[0] in source.tokens[:-1]])
    if primary == "fr" and subtags(language).region != "ca":
        target = edited_target(target, [(one.start(), one.start(), "\xa0") for one in free_words(target, SEMICOLON)])
    return edited_target(target, _inverted_marks(target)) if primary in INVERTING_LANGUAGES else target


def in_capitals_like(source: Prepared, target: Target) -> Target:
    """A text draft of a source in capitals gets them too."""
    found = free_words(target, SMALL_LETTERS) if is_shouted(source) else ()
    return edited_target(target, [(*one.span(), one[0].upper()) for one in found])


def _final_mark(source: Prepared, target: Target) -> list[Edit]:
    """Move the source's final mark behind any words that follow it. A lost ellipsis is put back."""
    mark, end = source.tokens[-1], len(target.text.rstrip())
    if mark not in FINAL_MARKS or any(FINAL_MARKS.get(token) == FINAL_MARKS[mark] for token in source.tokens[:-1]):
        return []
    found = list(free_words(target, re.compile(f"[ \xa0\u202f]?(?:{FINAL_MARKS[mark]})")))
    if mark == "." and (last_copy := max(target.copied, default=None)) and last_copy.stop == end:
        found = list(LAST_STOP.finditer(target.text, 0, last_copy.start))  # a placeholder has slipped behind it
    if not found:
        return [(end, end, mark)] if mark in ("...", "…") and target.text[end - 1 : end].isalnum() else []
    last = found[-1]
    # A translator may make two sentences of one, and then the second has a mark of its own.
    is_last = ENDS_CLEAN.fullmatch(target.text, last.end()) and not any(
        one.start >= last.end() for one in target.copied
    )
    if is_last or target.text[:end].endswith(tuple(".?!。？！…:")):
        return []
    return [(*last.span(), " " * (last[0][0] == " " and target.text[last.end()] != " ")), (end, end, last[0])]


def _inverted_marks(target: Target) -> list[Edit]:
    """Spanish opens each question and exclamation with the inverted mark, and nothing else."""
    masked = list(target.text)
    for start, stop, _ in target.copied:
        masked[start:stop] = "x" * (stop - start)
    edits: list[Edit] = []
    for sentence in SPANISH_SENTENCE.finditer("".join(masked)):
        needed = [opening for closing, opening in INVERTED.items() if closing in sentence[0]]
        lacking = "".join(one for one in needed if one not in sentence[0])
        edits += [(sentence.start(), sentence.start(), lacking)] * bool(lacking)
        strays = (one for one in INVERTED_MARK.finditer(sentence.string, *sentence.span()) if one[0] not in needed)
        edits += [(*one.span(), "") for one in strays]
    return edits
