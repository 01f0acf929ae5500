"""Read CoNLL-U, and make its dependencies into constituents: one for each word that has dependents."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.formats.trees.constituents import main_span, numbered_tree
from tmgraft.formats.trees.tree import HEAD_EDGE, UNLABELLED, Parse, Sentence, Tree

COLUMNS = 10
IDENTIFIER = re.compile(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
PHRASE_SUFFIX, FUSION = "P", "+"


class Word(NamedTuple):
    """A syntactic word. Several can share a written `token`, as French `de` and `le` share `du`."""

    token: int
    tag: str
    head: int
    relation: str
    place: str


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Parse]:
    """The leaves are the written tokens. Empty nodes are left out. A sentence without heads is a tagged string."""
    for _, block in groupby(enumerate(lines, start=1), key=lambda line: bool(line[1].strip())):
        rows = [(f"{name}, line {number}", line) for number, line in block if line.strip() and line[0] != "#"]
        if rows:
            tokens, words = _read_words(rows)
            tree = _constituents(tokens, words)
            parsed = len(words) == 1 or any(word.head for word in words.values())
            yield Parse(Sentence.of(tree) if parsed else Sentence(tree.words, None, tree.tags()), rows[0][0])


def _read_words(rows: list[tuple[str, str]]) -> tuple[list[str], dict[int, Word]]:
    tokens: list[str] = []
    words: dict[int, Word] = {}
    fused_until = 0
    for place, line in rows:
        fields = line.split("\t")
        found = IDENTIFIER.fullmatch(fields[0])
        if len(fields) != COLUMNS or not found or not fields[1].strip():
            raise InputError(f"{place}: expected a CoNLL-U row: a number, a word and eight more fields, between tabs.")
        number, form, universal_tag, own_tag, head = int(found[1]), fields[1], fields[3], fields[4], fields[6]
        if found[2] == ".":
            continue
        if number != len(words) + 1:
            raise InputError(f"{place}: expected word {len(words) + 1}. End each sentence with a blank line.")
        if number > fused_until:
            tokens.append(form)
        if found[2] == "-":
            fused_until = int(found[3])
        elif head == "_" or head.isdecimal():
            tag = next((tag for tag in (universal_tag, own_tag) if tag not in ("", "_")), UNLABELLED)
            relation = "_".join(fields[7].split()).strip("_")
            words[number] = Word(len(tokens) - 1, tag, 0 if head == "_" else int(head), relation, place)
        else:
            raise InputError(f"{place}: the head is {head!r}. It must be a word's number, or 0 for the root.")
    if not words or fused_until > len(words):
        raise InputError(f"{rows[-1][0]}: the sentence ends before its last word. Add the missing rows.")
    return tokens, words


def _constituents(tokens: list[str], words: dict[int, Word]) -> Tree:
    lines = {number: _line_to_root(number, words) for number in words}
    from_the_top = sorted(words, key=lambda number: len(lines[number]))
    # A token goes where the highest of its words does.
    owners = {words[number].token: number for number in reversed(from_the_top)}
    covered, tags = defaultdict(set), defaultdict(list)
    for token, owner in owners.items():
        for number in lines[owner]:
            covered[number].add(token)
    for word in words.values():
        tags[word.token].append(word.tag)
    spans = {n: main_span(covered[n], words[n].token) for n in from_the_top if covered[n]}
    heads = {n: span for n, span in spans.items() if span[1] - span[0] > 1}
    phrases = [(span, words[n].tag + PHRASE_SUFFIX, words[n].relation) for n, span in heads.items()]
    edges = {token: HEAD_EDGE if n in heads and words[n].relation else words[n].relation for token, n in owners.items()}
    leaves = [((token, token + 1), FUSION.join(own), edges[token]) for token, own in tags.items()]
    return numbered_tree(tokens, phrases + leaves)


def _line_to_root(number: int, words: dict[int, Word]) -> list[int]:
    line = [number]
    while head := words[line[-1]].head:
        if head not in words or len(line) > len(words):
            fault = "is not in the sentence" if head not in words else "leads round in a circle"
            raise InputError(f"{words[line[-1]].place}: the head {head} {fault}. Correct it, or parse again.")
        line.append(head)
    return line
