"""The messages of a tree of keys, as JSON and YAML files hold them."""

import re
from collections.abc import Callable, Iterator, Sequence

from tmgraft.core.languages import closeness
from tmgraft.formats.keyed.language_paths import language_in
from tmgraft.formats.keyed.locale_file import LocaleFile
from tmgraft.formats.keyed.messages import ONE_PLURAL, Message
from tmgraft.formats.keyed.nodes import Node
from tmgraft.formats.plurals import CATEGORIES

# Keys that hold a file's own data, as angular-translate, MediaWiki and JSON Schema name them.
METADATA = re.compile(r"@metadata|\$schema|_comment\w*|//.*")


def nested_messages(file: LocaleFile, node: Node, path: Sequence[str] = ()) -> Iterator[Message]:
    """Yield a message for each string, each array and each object whose keys are plural categories."""
    for name, child in node.members.items():
        own = (*path, name)
        key, is_plural = ".".join(own), child.children is not None and _is_plural(file, child, ".".join(own))
        if METADATA.fullmatch(name):
            continue
        if child.children is not None and not child.is_array and not is_plural:
            yield from nested_messages(file, child, own)
        elif texts := dict(child.leaves()):
            plurals = ONE_PLURAL if is_plural else frozenset()
            yield Message(
                key, own, texts, file.line_at(child.start), plurals, child.comment * (not file.separator(node))
            )


def language_root(file: LocaleFile, top: Node, is_label: Callable[[str], object]) -> Node:
    """Return the node that holds the messages. A source has them under its language if its only key `is_label`."""
    groups = [one for one in top.members.values() if one.text is None and not one.is_array]
    if not file.source:
        return groups[0] if len(groups) == len(top.members) == 1 and is_label(groups[0].name) else top
    own = [one for one in groups if closeness(language_in(one.name) or "", file.language)]
    return max(own, key=lambda one: closeness(one.name, file.language), default=top) if file.source.root.name else top


def _is_plural(file: LocaleFile, node: Node, key: str) -> bool:
    if not all(name in CATEGORIES and one.children is None for name, one in node.members.items()):
        return False
    if file.source:
        return key in file.source.messages
    return "other" in node.members and (len(node.members) > 1 or "count" in node.text_at("other"))
