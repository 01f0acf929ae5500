"""Weigh what is surely wrong with a candidate. The weights are in the units of the model's score for one token."""

from collections import Counter
from collections.abc import Sequence

from tmgraft.checks.model import CheckModel
from tmgraft.checks.terminology import has_term
from tmgraft.checks.warnings import Finding
from tmgraft.drafting.mode import Sentence
from tmgraft.memory.stored import Stored
from tmgraft.text.brackets import is_balanced
from tmgraft.text.pieces import has_words
from tmgraft.text.prepare import JOINERS
from tmgraft.text.types import Prepared, is_class_word

# Nothing makes up for the first. The second leaves a fluent draft, with its warning, ahead of a senseless one.
FATAL, SERIOUS, SLIGHT = 20.0, 2.0, 0.3
KINDS = {"negation": SERIOUS, "number": SERIOUS, "untranslated": SLIGHT}
# So many source words in a row without a translation are an omission, and not a free wording.
OMITTED_WORDS = 3
# A run of so many words is a loop if it comes three times more than any run of the source does.
LOOP_WORDS = 2
# A word of at most so many letters is likely to be a function word.
SHORT_WORD = 4
SELDOM_COPIED = 15
# A translation that has more of one of these than its source has made up markup or a placeholder.
CODE_SIGNS = "<{\\"
FINAL_SIGNS = {":": ":：", "?": "?？؟;", "!": "!！.。", "…": "…", "...": "….", ".": ".。।۔!"}


def fault_of(sentence: Sentence, text: Prepared, findings: Sequence[Finding]) -> float:
    source, words = sentence.source.bare or sentence.source, text.words
    fault = sum(KINDS.get(one.kind, 0.0) + SERIOUS * (one.is_grave or _is_omission(one)) for one in findings)
    fault += FATAL * sum(not has_term(words, term) for term in sentence.terms)
    fault += FATAL * ((has_words(source.words) and not has_words(words)) or loops(source.words, words))
    fault += FATAL * any(text.segment.text.count(sign) > source.segment.text.count(sign) for sign in CODE_SIGNS)
    fault += SERIOUS * sum(
        not all(word in text.segment.text.lower() or word in JOINERS.values() for word in term)
        for term in sentence.adaptation.terms.values()
    )
    fault += SLIGHT * (is_balanced(source.words) and not is_balanced(words))
    # A bar that touches a final code may belong to it, although the sentence was cut there.
    fault += SERIOUS * (
        f"{source.tokens[-1]}|" in sentence.entry.source.text
        and is_class_word(source.words[-1])
        and text.tokens[-1:] != source.tokens[-1:]
    )
    last, own = source.words[-1], text.segment.text.rstrip()[-1:]
    return fault + SLIGHT * (own not in FINAL_SIGNS[last] if last in FINAL_SIGNS else last.isalnum() and own in ":?!")


def ignores_new_words(source: Prepared, text: Prepared, match: Stored) -> bool:
    """Whether the input is its match with a word added, while the translation has only the match's words."""
    old, new = Counter(match.source.words), Counter(source.words)
    is_longer = not any(map(str.isalpha, old - new)) and any(
        len(word) > SHORT_WORD and word.isalpha() for word in new - old
    )
    return is_longer and not has_words(Counter(text.words) - Counter(match.target.words))


def left_untranslated(model: CheckModel, source: Prepared, text: Prepared) -> int:
    """Count the copied words that are common in the memory's sources, and all but absent from its translations."""
    copied = (word for word in set(source.words) & set(text.words) if word.isalpha())
    return sum(model.source.frequency(word) > SELDOM_COPIED * (model.target.frequency(word) + 1) for word in copied)


def loops(source: Sequence[str], words: Sequence[str]) -> bool:
    def most(own: Sequence[str], size: int) -> int:
        runs = (tuple(own[n : n + size]) for n in range(len(own) - size + 1))
        return max(Counter(run for run in runs if any(len(word) >= SHORT_WORD for word in run)).values(), default=1)

    def stutters(own: Sequence[str]) -> bool:
        return any(own[n].isalpha() and len(set(own[n : n + 3])) == 1 for n in range(len(own) - 2))

    return most(words, LOOP_WORDS) > most(source, LOOP_WORDS) + 2 or stutters(words) > stutters(source)


def _is_omission(finding: Finding) -> bool:
    """A finding without words says that the translation is much too short, or much too long."""
    size = len(finding.source) + len(finding.target)
    return finding.kind in ("omitted", "added") and (size == 0 or size >= OMITTED_WORDS)
