"""Class words: link those of equal value in a pair, and give each one in a draft its input token back."""

import re
from bisect import bisect_left
from typing import NamedTuple

from tmgraft.text.prepare import JOINERS, NUMBER, PLACEHOLDER
from tmgraft.text.strays import stray_signs
from tmgraft.text.syntax.arguments import arguments_of, have_same_arguments, unnumbered
from tmgraft.text.syntax.constructs import Kind
from tmgraft.text.types import CLASS_PREFIX, Draft, Prepared, is_class_word

HYPHEN, RUNS_ON = JOINERS["-"], re.compile(r"[-:$].*\w")
FORMAT_SIGNS = {"%": "%", "{": "{}"}


def class_positions(words: tuple[str, ...] | list[str]) -> list[int]:
    return [position for position, word in enumerate(words) if word[0] == CLASS_PREFIX]


def anchor_links(source: Prepared, target: Prepared) -> list[tuple[int, int]]:
    """Links between protected tokens whose value occurs equally often on both sides, in order."""
    places: dict[str, tuple[list[int], list[int]]] = {}
    for side, prepared in enumerate((source, target)):
        for position in class_positions(prepared.words):
            token = prepared.tokens[position]
            value = (
                re.sub(r"\D", "", token) if prepared.words[position] == NUMBER else token or prepared.words[position]
            )
            places.setdefault(value, ([], []))[side].append(position)
    return sorted(link for one, two in places.values() if len(one) == len(two) for link in zip(one, two, strict=True))


class _Slot(NamedTuple):
    """A word of the settled draft: where it sorts, the input position of its value, and its position in the draft."""

    place: float
    value: int | None
    position: int | None


def settle_class_words(source: Prepared, draft: Draft) -> tuple[Draft, dict[int, int], list[float]]:
    """The draft with each protected input token exactly once, the input position for each of those words, and the
    place in the given draft of every word.
    """
    inputs = set(class_positions(source.words))
    loose = stray_signs(source.words, draft.words)
    if not (inputs or loose or class_positions(draft.words)) and source.signs.reserved.isdisjoint(draft.words):
        return draft, {}, list(range(len(draft.words)))
    links = sorted(draft.alignment)
    slots = [slot for slot in _slots(source, draft, links) if slot.position not in loose]
    values = {new: slot.value for new, slot in enumerate(slots) if slot.value is not None}
    ordered = [new for new, origin in values.items() if unnumbered(source.tokens[origin])]
    values.update(zip(ordered, sorted(values[new] for new in ordered), strict=True))
    settled = Draft([], [(origin, new) for new, origin in values.items()], [])
    for new, slot in enumerate(slots):
        settled.words.append(source.words[values[new]] if slot.position is None else draft.words[slot.position])
        settled.origins.append(None if slot.position is None else draft.origins[slot.position])
    moved = {slot.position: new for new, slot in enumerate(slots) if new not in values}
    settled.alignment.extend((i, moved[j]) for i, j in links if j in moved and i not in inputs)
    return settled, values, [slot.place for slot in slots]


def have_same_placeholders(source: Prepared, target: Prepared) -> bool:
    ours, theirs = (
        [
            argument
            for n in class_positions(side.words)
            if _is_argument(side, n)
            for argument in arguments_of(side.tokens[n]) or [side.tokens[n]]
        ]
        for side in (source, target)
    )
    return have_same_arguments(ours, theirs)


def _slots(source: Prepared, draft: Draft, links: list[tuple[int, int]]) -> list[_Slot]:
    """A class word with no input token is dropped, unless a stored translation or a glossary supplies its text.

    An input token with no class word goes after the translation of the word before it.
    """
    values = _pair_class_words(source, draft, links)
    # A stray sign would be read as the start of one more placeholder.
    signs = {token[0] for token, word in zip(source.tokens, source.words, strict=True) if word == PLACEHOLDER}
    strays = source.signs.reserved.union(*(FORMAT_SIGNS.get(start, "") for start in signs)).difference(source.words)
    # A hyphen would become part of a name such as `--all` or `:user`.
    names = [position for position, origin in values.items() if RUNS_ON.fullmatch(source.tokens[origin])]
    hyphens = {
        n for position in names for n in (position - 1, position + 1) if HYPHEN in draft.words[max(n, 0) : n + 1]
    }
    slots = [
        _Slot(position, values.get(position), position)
        for position, word in enumerate(draft.words)
        if (position in values or _keeps_own_text(draft, position) if is_class_word(word) else word not in strays)
        and position not in hyphens
    ]
    # A number may have become part of a word, as when a rule turns "1 May" into "1er mai".
    absorbed = {i for i, j in links if source.words[i] == NUMBER and _is_stored_with_digit(draft, j)}
    for origin in sorted(set(class_positions(source.words)).difference(values.values(), absorbed)):
        earlier = bisect_left(links, (origin, 0))
        slots.append(_Slot(links[earlier - 1][1] + 0.5 if earlier else -1, origin, None))
    return sorted(slots, key=lambda slot: slot.place)


def _pair_class_words(source: Prepared, draft: Draft, links: list[tuple[int, int]]) -> dict[int, int]:
    """An input position of the same class for as many class words as can have one: by the links, then in order."""
    free: dict[str, list[int]] = {}
    for origin in class_positions(source.words):
        free.setdefault(source.words[origin], []).append(origin)
    values: dict[int, int] = {}
    for origin, position in links:
        if position not in values and origin in free.get(draft.words[position], ()):
            values[position] = origin
            free[draft.words[position]].remove(origin)
    for position in class_positions(draft.words):
        if position not in values and (candidates := free.get(draft.words[position])):
            values[position] = candidates.pop(0)
    return values


def _is_stored_with_digit(draft: Draft, position: int) -> bool:
    return draft.origins[position] is not None and any(map(str.isdigit, draft.words[position]))


def _keeps_own_text(draft: Draft, position: int) -> bool:
    origin = draft.origins[position]
    if origin is None or origin.kind == "glossary" or draft.words[position] != PLACEHOLDER:
        return origin is not None
    return not _is_argument(origin.target, origin.position)


def _is_argument(prepared: Prepared, position: int) -> bool:
    """A placeholder, as against code or a name that is only kept."""
    if prepared.kept.get(position) is Kind.VERBATIM:
        return bool(arguments_of(prepared.tokens[position]))
    return prepared.words[position] == PLACEHOLDER
