"""The modes of translation."""

from collections.abc import Sequence

from tmgraft.errors import SettingsError

CORE_MODES = ("tm", "direct", "xml", "hybrid")
# The modes that need a part which the default build leaves out.
OPTIONAL_MODES = {"stsg": "grammar", "patterns": "patterns"}
# `direct` and `stsg` are the statistical models alone, so that they can serve as baselines.
MEMORY_MODES = ("tm", "xml", "hybrid", "patterns")


def missing_mode(mode: str, modes: Sequence[str]) -> SettingsError:
    remedy = f" Build with --set {OPTIONAL_MODES[mode]}.enabled=true to add it." if mode in OPTIONAL_MODES else ""
    return SettingsError(f"This engine has no mode {mode!r}. Its modes are {', '.join(modes)}.{remedy}")
