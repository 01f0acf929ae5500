"""How text from elsewhere writes its words, for those of which the memory's model of case knows little."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from tmgraft.text.case import has_case
from tmgraft.text.types import Prepared

# A word has a usual form if this share of its uses have it.
USUAL_SHARE = 0.75


def count_forms(texts: Iterable[Prepared]) -> Counter[str]:
    """Only after another word, where neither a sentence nor a line can start."""
    return Counter(
        text.tokens[position]
        for text in texts
        for position in range(1, len(text.words))
        if has_case(text.words[position]) and text.words[position - 1][-1].isalnum() and text.gaps[position] == " "
    )


def usual_forms(counts: Iterable[Mapping[str, int]], lower: Callable[[str], str]) -> dict[str, str]:
    forms, words = Counter[str](), Counter[str]()
    for own in counts:
        forms.update(own)
    for form, count in forms.items():
        words[lower(form)] += count
    return {lower(form): form for form, count in forms.items() if count >= USUAL_SHARE * words[lower(form)]}
