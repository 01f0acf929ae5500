"""Write a sentence and its match as a translation model reads them, and read its answer back.

Markers become stand-ins in plain text, which a model copies even before it is fine-tuned: `X1` for a placeholder, and
`[2]` and `[/2]` round tagged words. Text that the model cannot spell gets a stand-in too.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from tmgraft.memory.stored import Stored
from tmgraft.text.markers import Markers
from tmgraft.text.prepare import NUMBER
from tmgraft.text.types import is_class_word
from tmgraft.text.wrapping import unwrapped, wrapped_like

STAND_IN = re.compile(r"X ?(\d\d?)|\[ ?(/?) ?(\d\d?) ?\]")
PAIRED, ENCLOSING = re.compile(r"</?\d+>"), re.compile(r"(<(\d+)>)(.*)(</\2>)")
MOST_STAND_INS = 99
# What a match has for a placeholder that the input lacks; and round each stretch that renders words which it lacks.
GAP, STALE = "_", "*"


class Prompt:
    """`text` is the source for the model, and `meanings` has the marker or text for which each stand-in stands.

    `terms` has the translation that takes each term's place. If `is_plain`, those are stand-ins too, which the model
    cannot alter, and pairs of tags are left out.
    """

    def __init__(
        self, markers: Markers, can_spell: Callable[[str], bool], terms: Mapping[str, str] = {}, is_plain: bool = False
    ) -> None:
        self.markers, self._terms, self._hides_terms = markers, terms, is_plain
        self._numbers: dict[str, int] = {}
        self._count: tuple[str, str] | None = None
        self.meanings: dict[str, str] = {}
        text = unwrapped(PAIRED.sub("", markers.text) if is_plain else markers.text)
        lacking = re.escape("".join(one for one in set(text) if not can_spell(one))) or "\\0"
        self._edges, text = _without_edges(text, lacking)
        patterns = [
            *(rf"(?<![\w<]){re.escape(term)}(?![\w>])" for term in sorted(terms, key=len, reverse=True)),
            # Digits after a stand-in would read as a part of its number, and signs of code belong to what they touch.
            r"[|~^`@#$]*<\d+/>[\d|~^`@#$]*|</?\d+>",
            r"X ?\d+|\[ ?/? ?\d\d? ?\]",
            rf"(?<!\w)\w*?(?=[^\W\d])[{lacking}]\w*|[{lacking}]+\d*",
        ]
        self.text = re.sub("|".join(patterns), self._stand_in, text)

    @property
    def is_usable(self) -> bool:
        return len(self._numbers) <= MOST_STAND_INS and any(map(str.isalpha, STAND_IN.sub("", self.text)))

    def count_as(self, marker: str, number: int) -> None:
        """Show the model a number in the place of a marker, so that the words beside it agree with that."""
        stand_in = next((one for one, meaning in self.meanings.items() if meaning == marker), None)
        if stand_in and not re.search(r"\d", STAND_IN.sub("", self.text)):
            self._count = stand_in, str(number)
            self.text = self._with_count(self.text)

    def _with_count(self, text: str) -> str:
        return re.sub(rf"{self._count[0]}(?!\d)", self._count[1], text) if self._count else text

    def written(self, marked: str) -> str:
        """Write a translation that has markers as the model would have given it."""
        text = unwrapped(marked).removeprefix(self._edges[0]).removesuffix(self._edges[1])
        stand_ins = defaultdict[str, list[str]](list)
        for stand_in, meaning in reversed(self.meanings.items()):
            stand_ins[meaning].append(stand_in)
        pattern = "|".join(map(re.escape, sorted(stand_ins, key=len, reverse=True))) or "(?!)"
        return self._with_count(re.sub(pattern, lambda found: (stand_ins[found[0]] or [found[0]]).pop(), text))

    def read(self, answer: str) -> str | None:
        """Return the model's answer with markers, or None unless it has each stand-in once."""
        if self._count:
            answer = re.sub(rf"(?<![X\d\[/]){self._count[1]}(?![\d\]])", self._count[0], answer)
        found = [_tidied(one) for one in STAND_IN.finditer(answer)]
        if sorted(found) != sorted(self.meanings):
            return None
        answer = STAND_IN.sub(_tidied, answer)
        if self.text[-1].isalnum() and answer.count(".") == 1 and "." not in self.text:  # a label is no sentence
            answer = answer.removesuffix(".")
        for tag in (one for one in found if one[0] == "["):  # white space goes outside a pair of tags
            if tag[1] == "/" and f" {tag}" not in self.text:
                answer = answer.replace(f" {tag} ", f"{tag} ").replace(f" {tag}", tag)
            elif tag[1] != "/" and f"{tag} " not in self.text:
                answer = answer.replace(f" {tag} ", f" {tag}").replace(f"{tag} ", tag)
        marked = STAND_IN.sub(lambda one: self.meanings[one[0]], answer)
        return wrapped_like(self.markers.text, marked.join(self._edges))

    def of_match(self, match: Stored, words: Collection[str]) -> str:
        """Write a match's translation without its tags. Its links tell what does not hold for the input `words`."""
        kept = {i for i, word in enumerate(match.source.words) if word in words}
        stale = {j for i, j in match.links if i not in kept} - {j for i, j in match.links if i in kept}
        markers = {one.content.text: marker for marker, one in reversed(self.markers.marked.items())}
        stand_ins = {meaning: stand_in for stand_in, meaning in self.meanings.items()}
        parts, target = [], match.target
        for j, (token, word) in enumerate(zip(target.tokens, target.words, strict=True)):
            if token and is_class_word(word) and word != NUMBER:
                token = stand_ins.get(markers.get(token, ""), GAP)
            before, after = (j in stale and other not in stale for other in (j - 1, j + 1))
            parts += [target.gaps[j], f"{STALE} " * before, token, f" {STALE}" * after]
        return self._with_count(unwrapped("".join(parts)).strip())

    def _stand_in(self, found: re.Match[str]) -> str:
        text = self._terms.get(found[0], found[0])
        if found[0] in self._terms and not self._hides_terms:
            return text
        is_paired = PAIRED.fullmatch(text)
        number = self._numbers.setdefault(
            text.strip("</>") if is_paired else f"at {found.start()}", len(self._numbers) + 1
        )
        stand_in = f"[{'/' * text.startswith('</')}{number}]" if is_paired else f"X{number}"
        self.meanings[stand_in] = text
        return stand_in


def _without_edges(text: str, lacking: str) -> tuple[tuple[str, str], str]:
    """Tags round the whole text stay where they are, as do signs at its edges that the model lacks, such as `…`."""
    if found := ENCLOSING.fullmatch(text):
        (before, after), inner = _without_edges(found[3], lacking)
        return (found[1] + before, after + found[4]), inner
    start = len(text) - len(re.sub(rf"\A(?: |(?!\w)[{lacking}])*", "", text))
    stop = len(re.sub(rf"\A(?: |(?!\w)[{lacking}])*", "", text[::-1]))
    return (text[:start], text[max(start, stop) :]), text[start:stop]


def _tidied(found: re.Match[str]) -> str:
    return found[0].replace(" ", "")
