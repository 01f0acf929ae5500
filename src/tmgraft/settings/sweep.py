"""Turn the `sweep:` grid into the settings of each variant."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from pathlib import PurePath
from typing import Any

from tmgraft.core.errors import SettingsError
from tmgraft.settings.loading import load_settings
from tmgraft.settings.overrides import Settings, merge

UNSAFE_IN_NAMES = re.compile(r"[^\w.=,+-]+")
LONGEST_NAME = 200

Choice = tuple[str, Settings]


def expand_sweep(overrides: Mapping[str, Any]) -> dict[str, Settings]:
    """The checked settings of every point of the grid, by name. Without a sweep there is one, named ''."""
    common = merge({}, overrides)
    grid = common.pop("sweep", None) or {}
    if not isinstance(grid, Mapping):
        raise SettingsError("'sweep' must map settings to lists of values, as in 'phrases.max_length: [3, 7]'.")
    variants: dict[str, Settings] = {}
    for point in product(*_axes(grid)):
        settings = common
        for _, choice in point:
            settings = merge(settings, choice)
        name = UNSAFE_IN_NAMES.sub("_", ",".join(label for label, _ in point))[:LONGEST_NAME]
        variants[f"{name}-{len(variants) + 1}" if name in variants else name] = load_settings(settings)
    return variants


def _axes(grid: Mapping[str, Any], prefix: str = "") -> Iterator[list[Choice]]:
    for key, values in grid.items():
        name = prefix + key
        if isinstance(values, Mapping):
            yield from _axes(values, f"{name}.")
        elif isinstance(values, list) and values:
            yield [_choice(name, value) for value in values]
        else:
            raise SettingsError(f"'sweep.{name}' must be a list of the values to try, such as [3, 5].")


def _choice(axis: str, value: Any) -> Choice:
    """A value for the setting `axis`; or, if the value is itself a set of settings, all of them together."""
    if isinstance(value, Mapping):
        settings = {key: part for key, part in value.items() if key != "name"}
        return f"{axis}={value.get('name') or _label(settings)}", settings
    return f"{axis}={_label(value)}", {axis: value}


def _label(value: Any) -> str:
    if isinstance(value, Mapping):
        return "-".join(map(_label, value.values()))
    if isinstance(value, list):
        return "+".join(map(_label, value))
    return str(value).lower() if isinstance(value, bool) else PurePath(str(value)).name
