"""Find a mode by its name. Its code is imported on first use, so that checking a setting loads no kernel."""

from collections.abc import Collection
from typing import Any, NamedTuple

from tmgraft.core.errors import SettingsError
from tmgraft.core.plugins import load_class, plugins

PLUGINS, LLM = "tmgraft.modes", "llm"


class Registered(NamedTuple):
    """`part` is the optional part of an engine that the mode needs, and `remedy` says how to get it."""

    code: str
    part: str | None = None
    remedy: str = ""


MODES = {
    "tm": Registered("tmgraft.modes.tm:MatchMode"),
    "direct": Registered("tmgraft.modes.direct:DirectMode"),
    "xml": Registered("tmgraft.modes.xml.mode:XmlMode"),
    "hybrid": Registered("tmgraft.modes.hybrid.mode:HybridMode"),
    "stsg": Registered("tmgraft.modes.stsg.mode:GrammarMode", "grammar", "Build with --set grammar.enabled=true"),
    "patterns": Registered(
        "tmgraft.modes.patterns.mode:PatternMode", "patterns", "Build with --set patterns.enabled=true"
    ),
    "nmt": Registered("tmgraft.modes.nmt.mode:NmtMode", "nmt", "Build with --nmt MODEL"),
    # An endpoint counts as a part while a run has one.
    LLM: Registered("tmgraft.modes.llm.mode:LlmMode", LLM, "Give --llm URL --llm-model NAME"),
}


def built_in_modes(parts: Collection[str]) -> list[str]:
    """Return the names of our own modes that an engine with these parts has."""
    return [name for name, mode in MODES.items() if mode.part is None or mode.part in parts]


def all_modes(parts: Collection[str]) -> list[str]:
    return built_in_modes(parts) + [name for name in plugins(PLUGINS) if name not in MODES]


def find_mode(name: str, parts: Collection[str]) -> str:
    """Return the `module:Class` of a mode, or say why an engine with these parts lacks it."""
    if name in built_in_modes(parts):
        return MODES[name].code
    if name in (modes := all_modes(parts)):
        return plugins(PLUGINS)[name]
    remedy = f" {MODES[name].remedy} to add it." if name in MODES else ""
    raise SettingsError(f"This engine has no mode {name!r}. Its modes are {', '.join(modes)}.{remedy}")


def mode_class(name: str, parts: Collection[str]) -> Any:
    return load_class(find_mode(name, parts))
