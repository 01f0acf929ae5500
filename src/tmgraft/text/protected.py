"""Class words: link those of equal value in a pair, and give each one in a draft its input token back."""

import re
from itertools import product

from tmgraft.text.prepare import NUMBER, PLACEHOLDER
from tmgraft.text.types import CLASS_PREFIX, Draft, Prepared, is_class_word

# printf takes these from its arguments in order, so they may not change places.
UNNUMBERED = re.compile(r"%(?![0-9]+\$|\(|%|[A-Z_]{3}|L?[0-9]+\Z|\{).*|\{\}")


def class_positions(words: tuple[str, ...] | list[str]) -> list[int]:
    return [position for position, word in enumerate(words) if word[0] == CLASS_PREFIX]


def anchor_links(source: Prepared, target: Prepared) -> list[tuple[int, int]]:
    """Links between protected tokens whose value occurs equally often on both sides, in order."""
    places: dict[str, tuple[list[int], list[int]]] = {}
    for side, prepared in enumerate((source, target)):
        for position in class_positions(prepared.words):
            token = prepared.tokens[position]
            value = re.sub(r"\D", "", token) if prepared.words[position] == NUMBER else token
            places.setdefault(value, ([], []))[side].append(position)
    return sorted(link for one, two in places.values() if len(one) == len(two) for link in zip(one, two, strict=True))


def settle_class_words(source: Prepared, draft: Draft) -> tuple[Draft, dict[int, int]]:
    """The draft with each protected input token exactly once, and the input position for each of those words.

    A class word with no input token is dropped, unless a stored translation or a glossary supplies its text.
    """
    inputs, outputs = class_positions(source.words), class_positions(draft.words)
    if not inputs and not outputs:
        return draft, {}
    links = sorted(draft.alignment)
    values = _pair_class_words(source, draft, [*links, *product(inputs, outputs)])
    # Each item is (place, input position or -1, draft position or -1).
    items = [
        (float(position), values.get(position, -1), position)
        for position, word in enumerate(draft.words)
        if position in values or not is_class_word(word) or _keeps_own_text(draft, position)
    ]
    # A number may have become part of a word, as when a rule turns "1 May" into "1er mai".
    absorbed = {i for i, j in links if source.words[i] == NUMBER and _is_stored_with_digit(draft, j)}
    for origin in sorted(set(inputs) - set(values.values()) - absorbed):
        before = max(((i, j) for i, j in links if i < origin), default=(0, -1))
        items.append((before[1] + 0.5, origin, -1))
    items.sort()
    moved = {old: new for new, (_, _, old) in enumerate(items) if old >= 0}
    values = {new: origin for new, (_, origin, _) in enumerate(items) if origin >= 0}
    ordered = [new for new, origin in values.items() if UNNUMBERED.fullmatch(source.tokens[origin])]
    values.update(zip(ordered, sorted(values[new] for new in ordered), strict=True))
    alignment = [(i, moved[j]) for i, j in links if j in moved and moved[j] not in values and i not in inputs]
    settled = Draft(
        [draft.words[old] if old >= 0 else source.words[origin] for _, origin, old in items],
        alignment + [(origin, new) for new, origin in values.items()],
        [draft.origins[old] if old >= 0 else None for _, _, old in items],
    )
    return settled, values


def placeholders(prepared: Prepared) -> list[str]:
    return sorted(token for token, word in zip(prepared.tokens, prepared.words, strict=True) if word == PLACEHOLDER)


def have_same_placeholders(source: Prepared, target: Prepared) -> bool:
    """A translator may number printf's arguments, `%s %d` as `%2$d %1$s`, in order to move them."""
    ours, theirs = placeholders(source), placeholders(target)
    in_order = (token for token, word in zip(source.tokens, source.words, strict=True) if word == PLACEHOLDER)
    unnumbered = [token for token in in_order if UNNUMBERED.fullmatch(token)]
    numbered = [f"%{number}${token[1:]}" for number, token in enumerate(unnumbered, start=1)]
    return theirs in (ours, sorted(numbered + [token for token in ours if token not in unnumbered]))


def _pair_class_words(source: Prepared, draft: Draft, candidates: list[tuple[int, int]]) -> dict[int, int]:
    """An input position of the same class for as many output positions as can have one. Earlier candidates win."""
    values: dict[int, int] = {}
    used = set()
    for origin, position in candidates:
        word = source.words[origin]
        if position not in values and origin not in used and word == draft.words[position] and is_class_word(word):
            values[position] = origin
            used.add(origin)
    return values


def _is_stored_with_digit(draft: Draft, position: int) -> bool:
    return draft.origins[position] is not None and any(map(str.isdigit, draft.words[position]))


def _keeps_own_text(draft: Draft, position: int) -> bool:
    origin = draft.origins[position]
    return origin is not None and (origin.kind == "glossary" or draft.words[position] != PLACEHOLDER)
