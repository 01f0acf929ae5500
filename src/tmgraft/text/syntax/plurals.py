"""Which branches a plural message needs in the target language, by the Unicode CLDR's rules."""

from collections import Counter
from collections.abc import Mapping

from tmgraft.formats.plurals import CATEGORIES, OTHER, PluralForm, categories_of, plural_form
from tmgraft.text.syntax.constructs import Branch, LimitError

# Enough for a plural within a plural in any language. Five deep, one sentence would be 7,776 in Arabic.
MOST_COPIES = len(CATEGORIES) ** 2


def copies_of(sources: Mapping[str, str], outer: Branch | None) -> dict[str, int]:
    """How often the whole translation has the text of each of the source's selectors."""
    copies = {name: count * (outer.copies if outer else 1) for name, count in Counter(sources.values()).items()}
    if max(copies.values(), default=0) > MOST_COPIES:
        raise LimitError(f"its nested plurals need over {MOST_COPIES} copies of one branch in the target language")
    return copies


def form_of(selector: str, language: str) -> PluralForm | None:
    """The form that a selector of a cardinal plural stands for, unless it names a number."""
    return plural_form(selector, language) if selector in CATEGORIES else None


def target_branches(
    shows_number: Mapping[str, bool], languages: tuple[str, str], ordinal: bool, exact: str
) -> dict[str, str]:
    """Each selector of the translation, in order, with the source's selector whose text it translates.

    `shows_number` has the source's selectors, and whether each one's text holds the number. `exact` is how the
    selector is written under which the number shown is 1.
    """
    ours, theirs = (categories_of(language, ordinal) for language in languages)
    if ours is None or theirs is None or OTHER not in shows_number:
        return {name: name for name in shows_number}
    # A category that the source's language lacks too, such as `zero`, is the framework's way to name a number.
    branches = {name: name for name in shows_number if name in theirs or name not in ours}
    singular = next((name for name in ("one", exact) if name in shows_number), None)
    for name, numbers in theirs.items():
        only_one = numbers == {1}
        if name == "one" and singular and not ordinal:
            if not only_one and not shows_number[singular]:  # "a file" would be wrong for 21
                branches |= {exact: branches.get(exact, singular), name: OTHER}
            elif not (only_one and exact in branches):
                branches[name] = singular
        elif name not in branches:
            branches[name] = OTHER
    if branches.keys() == shows_number.keys():
        return {name: branches[name] for name in shows_number}
    return dict(sorted(branches.items(), key=lambda item: CATEGORIES.index(item[0]) if item[0] in CATEGORIES else -1))
