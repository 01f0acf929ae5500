"""Settings as users give them, in files and on the command line, before the schema has seen them.

Every scalar is read as text, and the schema gives it its type. YAML's own guesses would make Norwegian, `no`, false.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from tmgraft.core.errors import SettingsError
from tmgraft.core.files.decoding import read_text
from tmgraft.core.files.sources import file_source

Settings = dict[str, Any]
DEEPEST, MOST_NODES = 20, 100_000


class _TextLoader(yaml.BaseLoader):
    """Leaves scalars as text, and refuses a repeated key, which would silently undo the first, and deep nesting."""

    depth = nodes = 0

    def compose_node(self, parent: yaml.Node | None, index: yaml.Node | int | None) -> yaml.Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise yaml.MarkedYAMLError(problem=f"it is nested over {DEEPEST} deep", problem_mark=self.get_mark())
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        self.constructed_objects.clear()  # so that each use of an alias is counted in full
        self.nodes += 1
        if self.nodes > MOST_NODES or len(self.recursive_objects) > DEEPEST:
            raise yaml.MarkedYAMLError(problem="its aliases expand too far", problem_mark=node.start_mark)
        return super().construct_object(node, deep)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(problem=f"'{key.value}' is given twice", problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_overrides(path: Path) -> Settings:
    """The settings in a YAML or JSON file."""
    try:
        settings = yaml.load(read_text(file_source(path)), _TextLoader) or {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else path
        raise SettingsError(
            f"{place}: {getattr(error, 'problem', error)}. "
            "Write each setting once, as 'name: value', and indent with spaces."
        ) from error
    if not isinstance(settings, dict):
        raise SettingsError(f"{path} holds no settings. Write them as lines of 'name: value'.")
    return merge({}, settings)


def parse_assignments(assignments: Iterable[str]) -> Settings:
    """The settings in arguments such as `phrases.max_length=3` or `sweep.target=[fr, de]`."""
    settings: Settings = {}
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not name or not equals:
            raise SettingsError(f"'{assignment}' is not a setting. Write it as in language_model.order=3.")
        try:
            parsed = yaml.load(value, _TextLoader) if value.startswith(("[", "{", '"', "'")) else value
        except yaml.YAMLError as error:
            raise SettingsError(
                f"The value in '{assignment:.200}' is not valid YAML. Write a list as [3, 5]."
            ) from error
        settings = merge(settings, {name: parsed})
    return settings


def merge(settings: Mapping[str, Any], overrides: Mapping[str, Any]) -> Settings:
    """A copy of `settings` with `overrides` laid over it, section by section. A dotted name reaches into a section."""
    merged = dict(settings)
    for dotted, value in overrides.items():
        name, dot, rest = str(dotted).partition(".")
        if rest.count(".") > DEEPEST:
            raise SettingsError(f"There is no setting '{dotted:.60}…'.")
        value = {rest: value} if dot else value
        if isinstance(value, Mapping):
            value = merge(merged[name] if isinstance(merged.get(name), Mapping) else {}, value)
        merged[name] = value
    return merged


def look_up(settings: Mapping[str, Any], dotted: str) -> Any:
    """The setting or section with a dotted name."""
    value: Any = settings
    for name in dotted.split("."):
        value = value[name]
    return value
