"""Cut paragraphs into sentences, or into pieces that are decoded one at a time."""

from collections.abc import Collection
from functools import cache
from itertools import pairwise

import regex

from tmgraft.core.languages import primary_language
from tmgraft.text.syntax.constructs import Kind
from tmgraft.text.types import Prepared, is_class_word

SENTENCE_ENDS, CLAUSE_ENDS = set(".!?。！？"), (set(";:；："), set(",、，"))
# As the models see them: brackets, what may close a sentence after its stop, and what may open one.
BRACKETS = {"﹙": "﹚", "⁅": "⁆", "“": "”", "«": "»", "「": "」", "（": "）"}
AFTER_END, BEFORE_START = {*BRACKETS.values(), "＂", "'", "』"}, {*BRACKETS, "＂", "„", "‘", "¿", "¡"}
BLANK_LINE = regex.compile(r"\n[ \t\r]*+\n")
# A long sentence is not cut so near its start.
FEWEST_WORDS = 3
# A full stop after an initial or a short title, as in "J. Smith" or "Mrs. Smith", ends no sentence.
SENTENCE_END = regex.compile(
    r"(?<=[.!?][\"”’»)]?)(?<!(?:^|[\s.(])(?:\p{L}|\p{Lu}\p{Ll}{1,2})\.)[ \t]+(?=[\"“„«¿¡]?\s?[\p{Lu}\p{Lo}])"
    r"|(?<=[。！？])(?![」』）])"
)
WORD_BEFORE_STOP = regex.compile(r"(?r)([\w.-]+)\.")


@cache
def abbreviations_of(language: str) -> frozenset[str]:
    """Moses's non-breaking prefixes: the words after which a full stop ends no sentence.

    Single letters and numbers are left out, since software's sentences often end in one, as in "Press Ctrl+S."
    """
    from sacremoses.corpus import NonbreakingPrefixes  # slow to import; an engine has its own copy of the list

    prefixes, code = NonbreakingPrefixes(), primary_language(language)
    words = prefixes.words(code) if code in prefixes.available_langs else ()
    return frozenset(word for word in words if len(word) > 1 and not word.isdigit() and "#" not in word)


def sentences_of(paragraph: str, abbreviations: Collection[str] = ()) -> list[str]:
    sentences, start = [], 0
    for end in SENTENCE_END.finditer(paragraph):
        last_word = WORD_BEFORE_STOP.match(paragraph, start, end.start())
        if not (last_word and last_word[1] in abbreviations):
            sentences.append(paragraph[start : end.start()])
            start = end.end()
    return [sentence.strip() for sentence in (*sentences, paragraph[start:]) if sentence.strip()]


def sentence_starts(prepared: Prepared, abbreviations: Collection[str] = ()) -> list[int]:
    """The positions at which a further sentence starts. None does inside brackets that close again."""
    words, starts = prepared.words, list[int]()
    if SENTENCE_ENDS.isdisjoint(words[:-1]) and "\n" not in prepared.segment.text:
        return starts
    unclosed: list[tuple[str, int]] = []
    for position in range(1, len(words)):
        last = words[position - 1]
        if last in BRACKETS:
            unclosed.append((BRACKETS[last], len(starts)))
        elif unclosed and last == unclosed[-1][0]:
            del starts[unclosed.pop()[1] :]
        if BLANK_LINE.search(prepared.gaps[position]) or _starts_sentence(prepared, position, abbreviations):
            starts.append(position)
    if unclosed and words[-1] == unclosed[-1][0]:
        del starts[unclosed[-1][1] :]
    return starts


def _starts_sentence(prepared: Prepared, position: int, abbreviations: Collection[str]) -> bool:
    words, tokens, gaps = prepared.words, prepared.tokens, prepared.gaps
    end = position - 1 - (words[position - 1] in AFTER_END and not gaps[position - 1])
    if end < 1 or words[end] not in SENTENCE_ENDS or words[position] in SENTENCE_ENDS:
        return False
    if not words[end].isascii():  # a script without spaces or capitals
        return words[position] not in AFTER_END
    first = tokens[min(position + (words[position] in BEFORE_START), len(words) - 1)][0]
    is_protected = is_class_word(words[position]) and not first.isdigit()
    if not gaps[position] or not (is_protected or (first.isalpha() and not first.islower())):
        return False
    before, stands_alone = tokens[end - 1], end == 1 or bool(gaps[end - 1])
    is_initial = len(before) == 1 and before.isalpha() and stands_alone and not is_class_word(words[end - 1])
    is_list_number = before.isdigit() and (end == 1 or "\n" in gaps[end - 1])
    return words[end] != "." or not (before in abbreviations or is_initial or is_list_number)


def split(prepared: Prepared, max_words: int, abbreviations: Collection[str] = ()) -> list[tuple[int, int]]:
    """The sentences' spans, without any breaks between them. One of over `max_words` is cut, at best by clause."""
    breaks = {position for position, kind in prepared.kept.items() if kind is Kind.BREAK}
    edges = {0, len(prepared.words), *sentence_starts(prepared, abbreviations), *breaks, *(n + 1 for n in breaks)}
    spans = []
    for start, stop in pairwise(sorted(edges)):
        while stop - start > max_words:
            window = range(start + max_words, start + FEWEST_WORDS - 1, -1)
            cuts = (n for signs in (SENTENCE_ENDS, *CLAUSE_ENDS) for n in window if prepared.words[n - 1] in signs)
            spans.append((start, next(cuts, start + max_words)))
            start = spans[-1][1]
        if start not in breaks:
            spans.append((start, stop))
    return spans
