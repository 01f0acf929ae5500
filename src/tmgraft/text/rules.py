"""The rules by which one language is cut into tokens. An engine keeps those that its models were trained with."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource


class TokenRules(NamedTuple):
    """`protected` has the class and the pattern of each kind of token that the models see only the class of.

    `contractions` are spelt out in a source only. The later fields come from the memory and the settings.
    `syntaxes` are those that are usual in the memory;
    None reads it with none but HTML's elements. `meta_tags` numbers the tags that the models see as words.
    """

    protected: list[list[str]]
    elides_before_apostrophe: bool
    clitics_after_apostrophe: list[str]
    dotless_i: bool
    contractions: dict[str, list[str]] = {}
    syntaxes: list[str] | None = None
    kept_tags: dict[str, bool] = {}
    own_patterns: list[str] = []
    tokeniser: str = "builtin"
    meta_tags: dict[str, int] | None = None


@cache
def installed_rules(language: str) -> TokenRules:
    return read_rules(language, resource("languages.json"), resource("protected_patterns.tsv"))


def installed_contractions(language: str) -> dict[str, list[str]]:
    listed = json.loads(resource("languages.json").read_bytes())["contractions"].get(primary_language(language), {})
    return {contraction: words.split() for contraction, words in listed.items()}


def read_rules(language: str, languages: Path, patterns: Path) -> TokenRules:
    code, listed = primary_language(language), json.loads(languages.read_bytes())
    lines = patterns.read_text(encoding="utf-8").splitlines()
    return TokenRules(
        [line.split("\t", maxsplit=1) for line in lines if line and line[0] != "#"],
        code in listed["elides_before_apostrophe"],
        listed["clitics_after_apostrophe"].get(code, []),
        code in listed["dotless_i"],
    )
