"""Find the modes and formats that other packages add through entry points."""

from functools import cache
from pkgutil import resolve_name
from typing import Any

from tmgraft.core.errors import SettingsError


@cache
def plugins(group: str) -> dict[str, str]:
    """Return the `module:Class` of each entry point. Looking takes some time, so try the built-in names first."""
    from importlib.metadata import entry_points

    return {point.name: point.value for point in entry_points(group=group)}


def load_class(path: str) -> Any:
    try:
        return resolve_name(path)
    except (ImportError, AttributeError) as error:
        raise SettingsError(f"Cannot load {path} ({error}). Install what it needs, or remove its package.") from None
