"""Give settings the types that the schema states, and explain what it refuses.

Snakemake's `validate` does not serve: it converts no text, suggests no spelling, and ends in a traceback.
"""

import difflib
import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError
from jsonschema.exceptions import best_match

from tmgraft.core.errors import SettingsError
from tmgraft.core.paths import project_root
from tmgraft.settings.overrides import Settings

Schema = dict[str, Any]

BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
NULLS = ("", "null", "none", "~")
TYPE_NAMES = {
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "null": "null",
    "number": "a number such as 0.5",
    "object": "a section of 'name: value' lines",
    "string": "text",
}


@cache
def config_schema() -> Schema:
    return yaml.safe_load((project_root() / "workflow/schemas/config.schema.yaml").read_bytes())


def described_settings(schema: Schema | None = None, prefix: str = "") -> Iterator[tuple[str, Schema]]:
    """The dotted name and the schema of every section and setting."""
    for name, part in (config_schema() if schema is None else schema).get("properties", {}).items():
        yield prefix + name, part
        yield from described_settings(part, f"{prefix}{name}.")


def conform(settings: Settings) -> Settings:
    """The settings with their proper types, or an error about the first one that is unknown or out of range."""
    typed = _typed(settings, config_schema(), "")
    if error := best_match(Draft202012Validator(config_schema()).iter_errors(typed)):
        name = ".".join(str(part) for part in error.absolute_path)
        raise SettingsError(f"The setting '{name}' cannot be {error.instance!r}: {_requirement(error)}.")
    return typed


def _typed(value: Any, schema: Schema, name: str) -> Any:
    types = _types(schema)
    if isinstance(value, dict) and "properties" in schema:
        return {key: _typed(part, *_member(schema, name, key)) for key, part in value.items()}
    if isinstance(value, str) and "null" in types and value.lower() in NULLS:
        return None
    if "array" in types and not isinstance(value, dict):
        items = value if isinstance(value, list) else [] if str(value).lower() in NULLS else [value]
        return [_typed(item, schema.get("items", {}), name) for item in items]
    return _typed_scalar(value, schema)


def _typed_scalar(value: Any, schema: Schema) -> Any:
    types, text = _types(schema), str(value).strip().lower()
    for choice in schema.get("enum", ()):
        if text == str(choice).lower():
            return choice
    if "boolean" in types:
        return BOOLEANS.get(text, value)
    if "integer" in types or "number" in types:
        with suppress(ValueError):
            if math.isfinite(number := float(text)):
                return int(number) if "integer" in types and number.is_integer() else number
        return str(value) if isinstance(value, float) else value
    if "string" in types and value is False:
        return "no"  # Snakemake's own YAML reader has taken the language code for a boolean.
    return value


def _types(schema: Schema) -> list[str]:
    types = schema.get("type", [])
    return [types] if isinstance(types, str) else types


def _member(section: Schema, prefix: str, key: str) -> tuple[Schema, str]:
    name = f"{prefix}.{key}" if prefix else key
    if key not in section["properties"]:
        raise SettingsError(f"There is no setting '{name}'. {_suggestion(name)}")
    return section["properties"][key], name


def _suggestion(name: str) -> str:
    known = [dotted for dotted, _ in described_settings()]
    last = name.lower().rpartition(".")[2]
    elsewhere = [dotted for dotted in known if dotted.rpartition(".")[2] == last]
    close = elsewhere or difflib.get_close_matches(name.lower(), known, n=1)
    return (
        f"Did you mean {' or '.join(map(repr, close))}?"
        if close
        else f"{project_root() / 'config' / 'config.yaml'} lists every setting."
    )


def _requirement(error: ValidationError) -> str:
    limit: Any = error.validator_value
    match error.validator:
        case "type":
            return "it must be " + " or ".join(TYPE_NAMES[name] for name in _types({"type": limit}))
        case "enum":
            return "it must be one of " + ", ".join(map(str, limit))
        case "minimum":
            return f"it must be at least {limit}"
        case "maximum":
            return f"it must be at most {limit}"
        case "exclusiveMinimum":
            return f"it must be above {limit}"
        case "pattern" if isinstance(error.schema, dict) and "description" in error.schema:
            return f"it must be {error.schema['description']}"
    return error.message
