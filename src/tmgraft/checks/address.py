"""Whether a translation addresses the reader as the rest of its job does: familiarly, or formally."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from tmgraft.checks.warnings import Finding
from tmgraft.core.languages import primary_language

FAMILIAR, FORMAL = "familiar", "formal"
# For each language, the words that only the familiar and only the formal address has. German's formal ones have a
# capital, which shows nothing at the start of a sentence unless a verb in the plural follows.
WORDS = {
    "de": (
        r"(?i:du|dich|dir|dein(?:e[mnrs]?)?)",
        r"(?<=[\w,] )(?:Sie|Ihnen)|Ihr(?:e[mnrs]?)?|Sie(?= (?:\w+en|sind)\b)",
    ),
    "fr": (r"(?i:tu|toi|tes|ta|ton(?= [a-zé]))", r"(?i:vous|votre|vos|(?!assez|chez)\w{2,}ez)"),
    "es": (r"(?i:tú|tus?|ti|te|contigo|quieres|puedes|tienes)", r"(?i:usted|desea|introduzca|seleccione|elija|haga)"),
    "it": (r"(?i:tu|ti|tu[oae]|tuoi|vuoi|puoi|hai)", r"(?<=[\w,] )(?:Lei|Su[oae]|Suoi)"),
    "nl": (r"(?i:je|jij|jouw?)", r"(?i:u|uw)"),
    "pt": (r"(?i:tu|teus?|tuas?|queres|podes|tens)", r"(?i:você|deseja)"),
    "ru": (r"(?i:ты|теб[яе]|тобой|тво\w{1,3})", r"(?i:вы|вас|вами?|ваш\w{0,3}|\w{3,}[иь]те)"),
    "uk": (r"(?i:ти|тебе|тобі|тв[іо]\w{1,3})", r"(?i:ви|вас|вами?|ваш\w{0,3})"),
    "cs": (r"(?i:tebe|tobě|tvůj|tvoj\w{1,2}|tv[áéýo]\w{0,2})", r"(?i:vás|vám|váš|vaš\w{1,3}|\w{3,}[eěíj]te)"),
}
# A job has a form of address if so many of its translations have it, and they are this share of those that have any.
FEWEST, SHARE = 2, 0.8


class Address:
    """The form of address of some confirmed translations, if they have one."""

    def __init__(self, language: str, translations: Iterable[str] = ()) -> None:
        self._usual, self._other = "", None
        if not (words := WORDS.get(primary_language(language))):
            return
        patterns = {form: re.compile(rf"\b(?:{own})\b") for form, own in zip((FAMILIAR, FORMAL), words, strict=True)}
        counts = Counter(form for text in translations for form, pattern in patterns.items() if pattern.search(text))
        for form, count in counts.items():
            if count >= max(FEWEST, SHARE * counts.total()):
                self._usual, self._other = form, patterns[FORMAL if form == FAMILIAR else FAMILIAR]

    def check(self, translation: str) -> Iterator[Finding]:
        if self._other and (found := self._other.search(translation)):
            message = f"The job uses the {self._usual} form of address, and “{found[0]}” does not."
            yield Finding("address", message)
