"""Tell a model's family from its files, and how it is told which languages to translate between."""

import logging
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from tmgraft.core.errors import SettingsError
from tmgraft.core.languages import closeness, likely_script, primary_language
from tmgraft.formats.arrays import load_json, save_json

CARD_FILE = "card.json"
FAMILIES = {"marian": "Marian", "m2m_100": "M2M-100 or NLLB", "t5": "T5"}
MARIAN_TOKEN, MADLAD_TOKEN = re.compile(r">>([\w-]+)<<"), re.compile(r"<2([a-z]{2,3}(?:_\w+)?)>")
M2M_TOKEN = re.compile(r"__([a-z]{2,3})__|([a-z]{3}_[A-Z][a-z]{3})")
T5_TASK = re.compile(r"translation_(\w+)_to_(\w+)")
# T5 has no limit of its own, but was trained on texts of this many tokens.
USUAL_LENGTH = 512
logger = logging.getLogger(__name__)


class UnknownPairError(SettingsError):
    """The model does not translate between these languages."""


class ModelCard(NamedTuple):
    """What an engine records of its pretrained model.

    An input starts with the tokens `source_prefix` and the text `task`, and an output with the tokens `target_prefix`.
    `spare_tokens` has the token that stands for each character that the vocabulary lacks, and `separator` the one
    between a source and its match. Only a model that `is_tuned` has learned those.
    """

    name: str
    licence: str
    longest: int = USUAL_LENGTH
    source_prefix: list[str] = []
    task: str = ""
    target_prefix: list[str] = []
    is_tuned: bool = False
    separator: str = ""
    spare_tokens: dict[str, str] = {}

    @classmethod
    def load(cls, folder: Path) -> ModelCard:
        return cls(**load_json(folder / CARD_FILE))

    def save(self, folder: Path) -> None:
        save_json(folder / CARD_FILE, self._asdict())


def family_of(config: Mapping[str, Any], name: str) -> str:
    if (family := config.get("model_type")) not in FAMILIES:
        known = ", ".join(FAMILIES.values())
        raise SettingsError(f"{name} is a model of the type {family!r}. Give --nmt a model of one of these: {known}.")
    return str(family)


def for_languages(card: ModelCard, folder: Path, tokens: Collection[str], source: str, target: str) -> ModelCard:
    """Add the model's prefixes for a pair of languages to its card, or refuse a pair that it does not know."""
    config = load_json(folder / "config.json")
    family = family_of(config, card.name)
    card = card._replace(longest=min(config.get("max_position_embeddings", USUAL_LENGTH), USUAL_LENGTH))
    if family == "m2m_100":
        own = _language_tokens(tokens, M2M_TOKEN)
        return card._replace(
            source_prefix=[_closest(own, source, card, "from")], target_prefix=[_closest(own, target, card, "into")]
        )
    if family == "marian":
        return _marian(card, folder, _language_tokens(tokens, MARIAN_TOKEN), source, target)
    if own := _language_tokens(tokens, MADLAD_TOKEN):
        return card._replace(source_prefix=["▁", _closest(own, target, card, "into")])
    tasks = config.get("task_specific_params") or {}
    pairs = {found.groups(): task["prefix"] for name, task in tasks.items() if (found := T5_TASK.fullmatch(name))}
    for (first, second), prefix in pairs.items():
        if closeness(first, source) and closeness(second, target):
            return card._replace(task=prefix)
    known = ", ".join(" to ".join(pair) for pair in pairs) or "none: its config.json names no translation task"
    raise UnknownPairError(f"{card.name} does not translate {source} to {target}. Its pairs are {known}.")


def _marian(card: ModelCard, folder: Path, targets: Mapping[str, str], source: str, target: str) -> ModelCard:
    """Only a model of several target languages has tokens for them. A side may name a group, such as ROMANCE."""
    path = folder / "tokenizer_config.json"
    stated = load_json(path) if path.exists() else {}
    if stated.get("separate_vocabs"):
        raise SettingsError(f"{card.name} has a vocabulary for each language, which CTranslate2 cannot convert.")
    for side, wanted, direction in (("source", source, "from"), ("target", target, "into"))[: 1 if targets else 2]:
        codes = str(stated.get(f"{side}_lang") or "").split("+")
        if all(re.fullmatch(r"[a-z]{2,3}", code) and likely_script(code) and code != "mul" for code in codes):
            _closest(dict(zip(codes, codes, strict=True)), wanted, card, direction)
        else:
            logger.warning("%s does not list its %s languages. Check that %s is among them.", card.name, side, wanted)
    return card._replace(source_prefix=[_closest(targets, target, card, "into")] if targets else [])


def _language_tokens(tokens: Collection[str], pattern: re.Pattern[str]) -> dict[str, str]:
    return {found[found.lastindex or 0]: found[0] for found in map(pattern.fullmatch, tokens) if found}


def _closest(tokens: Mapping[str, str], wanted: str, card: ModelCard, direction: str) -> str:
    """Of tokens that fit equally, the one in the language's usual script wins: `zho_Hans` for `zh`."""
    fitting = [code for code in tokens if closeness(code, wanted)]
    if not fitting:
        known = sorted(set(map(primary_language, tokens)))
        listed = ", ".join(known) if len(known) <= 12 else f"{len(known)} others"
        raise UnknownPairError(f"{card.name} does not translate {direction} {wanted}, only {direction} {listed}.")
    return tokens[
        max(fitting, key=lambda code: (likely_script(code) == likely_script(wanted), closeness(code, wanted)))
    ]
