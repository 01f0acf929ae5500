"""Decide whether a chat model's answer is a translation and nothing else. It is untrusted text."""

import re

from tmgraft.drafting.faults import SERIOUS, fault_of
from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.models import Models
from tmgraft.text.syntax.claims import ADDRESS
from tmgraft.text.wrapping import unwrapped

NOT_ONLY_A_TRANSLATION = "is not only a translation"
# So many words of the source's language, which the source itself lacks, are the model's own talk.
OWN_WORDS = 2
# A translation may have so many times the source's characters, and so many more. Each of a Han source counts thrice.
LENGTH_RATIO, LENGTH_MARGIN = 2.0, 25
CONTROL, HAN = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"), re.compile("[\u2e80-\ud7af]")


def objection_to(models: Models, sentence: Sentence, answer: str) -> str:
    """Return what is wrong with the answer, as the end of a sentence; or nothing."""
    markers = sentence.markers
    if not answer:
        return "is a refusal, or is not in the form that was asked for"
    if not (target := markers.restore(answer)) or len(target.segment.tags) != len(markers.source.segment.tags):
        return "has broken a tag or a placeholder"
    source, text = markers.source, models.restorer.target.tokenise(markers.parsed(target))
    given, known = unwrapped(source.segment.text), models.checker.model
    own = {word for word in text.words if word.isalpha() and word not in source.words}
    is_talk = sum(known.source.frequency(word) > 10 * known.target.frequency(word) for word in own) >= OWN_WORDS
    is_long = len(target.text) > LENGTH_RATIO * (len(given) + 2 * len(HAN.findall(given))) + LENGTH_MARGIN
    has_preface = len(re.findall(r"\w\s?: ", target.text)) > len(re.findall(r"[:;：–—]| - ", given))
    is_foreign = set(CONTROL.findall(answer)) - set(given) or any(one not in given for one in ADDRESS.findall(answer))
    if is_talk or is_long or is_foreign or (has_preface and len(text.words) > len(source.words) + 1):
        return NOT_ONLY_A_TRANSLATION
    findings = models.checker.of_texts([(source, text)], [()])[0].findings
    if any(one.kind in ("language", "mismatch") for one in findings):
        return "does not seem to translate this text"
    if fault_of(sentence, text, findings) >= SERIOUS:
        return "loses or changes words, a number, a negation or a term"
    return ""
