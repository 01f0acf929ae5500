"""Moses's XML input, in which an element with a `translation` attribute forces the translation of its words."""

import re

from tmgraft.core.errors import InputError
from tmgraft.smt.decoder.request import Forced, Request

ELEMENT = re.compile(r"""<([^\s<>/]+)\s(?:[^<>]*?\s)?translation=(["'])(.*?)\2[^<>]*>([^<]*)</\1>""")
WORD = re.compile(r"[^ \t]+")


def split_words(line: str) -> list[str]:
    """Split at ASCII blanks alone, as Moses does."""
    return WORD.findall(line)


def read_markup(line: str) -> Request:
    words: list[str] = []
    forced, position = [], 0
    for element in ELEMENT.finditer(line):
        words += split_words(line[position : element.start()])
        covered = split_words(element[4])
        if not covered:
            raise InputError(f"{element[0]} covers no word")
        forced.append(Forced(len(words), len(words) + len(covered), split_words(element[3])))
        words += covered
        position = element.end()
    words += split_words(line[position:])
    if any("<" in word for word in words):
        raise InputError('expected markup of the form <x translation="...">...</x>; write any other < as &lt;')
    return Request(words, forced)


def write_markup(request: Request) -> str:
    words = list(request.words)
    for span in request.forced:
        words[span.start] = f'<x translation="{" ".join(span.words)}">{words[span.start]}'
        words[span.stop - 1] += "</x>"
    return " ".join(words)
