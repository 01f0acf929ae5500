"""Language codes as files spell them: `eN-uS`, `en_US`, `eng-GB`, `English`, `sr@latin`."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

NORWEGIAN = {"no", "nb"}
# Languages in use in several scripts, so that their bare code tells none. The list saves loading Babel for all others.
SEVERAL_SCRIPTS = set(
    "az bal bs crh ff ha hak iu kaa kk kok ks ku ky mn mni ms nan pa sat sd shi sr tg tt tzm ug uz vai yue zh".split()  # noqa: SIM905
)
# Any region tells the script of these. None does for Serbian, which has both in use wherever it is spoken.
CHINESE, SERBIAN = {"zh", "yue"}, "sr"
# Scripts as gettext's modifiers name them, and in the other spellings that are read.
MODIFIERS = {"latn": "latin", "cyrl": "cyrillic", "deva": "devanagari", "arab": "arabic", "shaw": "shaw"}
SCRIPT_NAMES = {name: script for script, name in MODIFIERS.items()} | {"iqtelif": "latn", "ijekavianlatin": "latn"}
CHINESE_SCRIPT_NAMES = {"simplified": "hans", "chs": "hans", "traditional": "hant", "cht": "hant"}
SCRIPT, REGION = re.compile("[a-z]{4}"), re.compile(r"[a-z]{2}|\d{3}")
WELL_FORMED_TAG = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{1,8})*")
WELL_FORMED_LOCALE = re.compile(r"[a-z]{2,3}(?:_[A-Z0-9][A-Za-z0-9]+)*(?:@\w+)?")
SAME_CODE = 10  # above the closeness of any two codes that differ


class Subtags(NamedTuple):
    """A normalised code, taken apart. `rest` has the region and any variants."""

    language: str
    script: str
    rest: tuple[str, ...]

    @property
    def region(self) -> str:
        return self.rest[0] if self.rest and REGION.fullmatch(self.rest[0]) else ""

    def joined(self) -> str:
        return "-".join(filter(None, [self.language, self.script, *self.rest]))


@cache
def subtags(code: str) -> Subtags:
    code = code.strip().lower()
    primary, *rest = re.split(r"[-_]", re.sub(r"\s*\(.*|[.@].*", "", code))
    if len(primary) > 2 or primary in ("iw", "in"):
        primary, *implied = _aliases().get(primary, primary).split("-")
        rest = implied + rest
    names = CHINESE_SCRIPT_NAMES if primary in CHINESE else SCRIPT_NAMES
    named = [names[word] for word in re.findall(r"[@(]([a-z]+)(?:[,)]|$)", code) if word in names]
    rest = [names.get(subtag, subtag) for subtag in rest]
    # What follows a subtag of one letter is private, or an extension.
    public = next((rest[:n] for n, subtag in enumerate(rest) if len(subtag) == 1), rest)
    script = next(filter(SCRIPT.fullmatch, public + named), "")
    return Subtags(primary, script, tuple(subtag for subtag in rest if subtag != script))


def normalise_language(code: str) -> str:
    """Lower case with hyphens, and the two-letter code where the language has one."""
    return subtags(code).joined()


def primary_language(code: str) -> str:
    return subtags(code).language


@cache
def likely_script(code: str) -> str:
    """The script that a code names, or else the one that CLDR expects. Empty for an unknown language."""
    language, script, _ = parts = subtags(code)
    return script or _likely(f"{language}_{parts.region.upper()}").script or _likely(language).script


@cache
def certain_script(code: str) -> str:
    """The script that text under this code must be in. Empty if the code leaves it open, as `sr` and `zh` do."""
    language, script, _ = parts = subtags(code)
    if script or language not in SEVERAL_SCRIPTS or (language in CHINESE and parts.region):
        return likely_script(code)
    return "" if language == SERBIAN else _likely(f"{language}_{parts.region.upper()}").script


def script_matters(code: str) -> bool:
    return bool(subtags(code).script) or primary_language(code) in SEVERAL_SCRIPTS


@cache
def closeness(found: str, wanted: str) -> int:
    """0 for another language or script. Above that, a surer script counts first, then the region.

    The same region is closer than none, and none is closer than another.
    """
    ours, theirs = subtags(wanted), subtags(found)
    if ours == theirs:
        return SAME_CODE
    if ours.language != theirs.language:
        return int({ours.language, theirs.language} == NORWEGIAN)
    script = 1
    if script_matters(found) or script_matters(wanted):
        are_certain = bool(certain_script(found) and certain_script(wanted))
        script = (likely_script(found) == likely_script(wanted)) * (1 + are_certain)
        if are_certain and not script:
            return 0
    region = 2 if ours.rest == theirs.rest else int(not ours.rest or not theirs.rest)
    return 1 + 3 * script + region


def language_tag(code: str) -> str:
    """The code as BCP 47 spells it, for XML: `de-DE`, `sr-Latn`, `ca-valencia`."""
    language, script, rest = parts = subtags(code)
    variants = [*rest[bool(parts.region) :], *([] if script else re.findall(r"@([a-z]{5,8})$", code))]
    spelled = [language, script.title(), parts.region.upper(), *variants]
    return "-".join(subtag for subtag in spelled if re.fullmatch(r"[A-Za-z0-9]{1,8}", subtag)) or "und"


def gettext_locale(code: str) -> str:
    """The code as gettext spells it: `pt_BR`, `sr@latin`, `zh_TW`."""
    language, script, rest = parts = subtags(language_tag(code))
    region, modifier = parts.region, next((variant for variant in rest if len(variant) > 4), "")
    if script and language in CHINESE and certain_script(f"{language}-{region}") != script:
        region = (_likely(f"{language}_{script.title()}").region or _likely(language).region).lower()
    elif script and script != likely_script(f"{language}-{region}"):
        modifier = MODIFIERS.get(script, script)
    return language + (f"_{region.upper()}" if region else "") + (f"@{modifier}" if modifier else "")


def keeps_label(label: str, source: str, target: str, has_translations: bool) -> bool:
    """Whether a file's label of its target language stands once translations into `target` are added.

    A template's does not: it is empty, or names the source language. Another language's, or another
    script's, does only if the file has translations that it speaks for.
    """
    if not label or closeness(label, source) > closeness(label, target):
        return False
    is_other_script = script_matters(target) and certain_script(target) not in ("", likely_script(label))
    return has_translations or (closeness(label, target) > closeness(label, source) and not is_other_script)


class LanguagePair:
    """Picks the source and the target among the languages of a unit or file, and remembers the codes that it saw."""

    def __init__(self, source: str, target: str) -> None:
        self.source, self.target = source, target
        self.seen = Counter[str]()

    def pick(self, codes: Sequence[str]) -> tuple[int, int] | None:
        """The indices of the closest codes; of equally close ones, the first."""
        self.seen.update(codes)
        return _pick(tuple(codes), self.source, self.target)


@cache
def _pick(codes: tuple[str, ...], source: str, target: str) -> tuple[int, int] | None:
    def best(wanted: str, other: str) -> int | None:
        fits = [n for n, code in enumerate(codes) if closeness(code, wanted) > closeness(code, other)]
        return max(fits, key=lambda n: closeness(codes[n], wanted), default=None)

    first, second = best(source, target), best(target, source)
    return None if first is None or second is None else (first, second)


def _likely(locale: str) -> Subtags:
    """CLDR's likely subtags for exactly this locale, or empty ones."""
    from babel.core import get_global

    language, script, *rest = get_global("likely_subtags").get(locale, "_").lower().split("_")
    return Subtags(language, script, tuple(rest))


@cache
def _aliases() -> dict[str, str]:
    from babel import Locale
    from babel.core import get_global

    names = {name.lower(): code for code, name in Locale("en").languages.items() if "_" not in code and len(name) > 3}
    names |= {f"{name} chinese": f"zh-{script}" for name, script in CHINESE_SCRIPT_NAMES.items()}
    return names | {alias: code.partition("_")[0] for alias, code in get_global("language_aliases").items()}
