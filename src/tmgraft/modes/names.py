"""The names of the modes, apart from their code, so that checking a setting loads no kernel."""

from collections.abc import Collection, Sequence

from tmgraft.core.errors import SettingsError

# Each mode with the optional part of an engine that it needs, which is also the section of the settings that builds it.
MODES = {"tm": None, "direct": None, "xml": None, "hybrid": None, "stsg": "grammar", "patterns": "patterns"}


def modes_with(parts: Collection[str]) -> list[str]:
    return [name for name, part in MODES.items() if part is None or part in parts]


def missing_mode(mode: str, modes: Sequence[str]) -> SettingsError:
    remedy = f" Build with --set {MODES[mode]}.enabled=true to add it." if mode in MODES else ""
    return SettingsError(f"This engine has no mode {mode!r}. Its modes are {', '.join(modes)}.{remedy}")
