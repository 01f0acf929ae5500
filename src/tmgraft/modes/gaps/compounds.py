"""Write neighbours of a draft as one word, where they would be a compound."""

from collections.abc import Container

from tmgraft.smt.word_forms.merging import Merging
from tmgraft.text.compounds import SHORTEST_PART
from tmgraft.text.prepare import tag_gaps
from tmgraft.text.types import Draft, Prepared

# The ln odds from which two words are merged; lower for a known compound, and any for one that a lesson has.
NEW, KNOWN = -0.5, -2.0


def with_compounds(
    merging: Merging, source: Prepared, draft: Draft, known: Container[str], taught: Container[str] = ()
) -> Draft:
    """Words that a translator or the glossary has side by side stay apart, and so do those with a tag between them."""
    lasts, firsts = ({j: i for i, j in sorted(draft.alignment, reverse=reverse)} for reverse in (False, True))
    merged, places, parted = Draft([], [], []), [], set(tag_gaps(source))
    words, _, origins = merged
    for position, (word, origin) in enumerate(zip(draft.words, draft.origins, strict=True)):
        first, before = lasts.get(position - 1), draft.origins[position - 1]
        is_given = any(one and one.kind == "glossary" for one in (before, origin)) or (
            before and origin and before.target is origin.target and before.position + 1 == origin.position
        )
        if first is not None and firsts.get(position) == first + 1 and first + 1 not in parted and not is_given:
            own = source.words[first], source.words[first + 1], draft.words[position - 1], word
            compound = words[-1].removesuffix(own[2]) + merging.merged(own[2], word)
            is_possible = all(one.isalpha() for one in own) and min(len(own[2]), len(word)) >= SHORTEST_PART
            if is_possible and (compound in taught or merging.log_odds(own) > (KNOWN if compound in known else NEW)):
                words[-1], origins[-1] = compound, None
                places.append(len(words) - 1)
                continue
        places.append(len(words))
        words.append(word)
        origins.append(origin)
    return merged._replace(alignment=[(i, places[j]) for i, j in draft.alignment])
