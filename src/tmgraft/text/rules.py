"""The rules by which one language is cut into tokens. An engine keeps those that its models were trained with."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.languages import primary_language
from tmgraft.core.paths import resource


class TokenRules(NamedTuple):
    """`protected` has the class and the pattern of each kind of token that the models see only the class of."""

    protected: list[list[str]]
    elides_before_apostrophe: bool
    clitics_after_apostrophe: list[str]
    dotless_i: bool


@cache
def installed_rules(language: str) -> TokenRules:
    return read_rules(language, resource("languages.json"), resource("protected_patterns.tsv"))


def read_rules(language: str, languages: Path, patterns: Path) -> TokenRules:
    code, listed = primary_language(language), json.loads(languages.read_bytes())
    lines = patterns.read_text(encoding="utf-8").splitlines()
    return TokenRules(
        [line.split("\t", maxsplit=1) for line in lines if line and line[0] != "#"],
        code in listed["elides_before_apostrophe"],
        listed["clitics_after_apostrophe"].get(code, []),
        code in listed["dotless_i"],
    )
