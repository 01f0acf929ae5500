"""The kinds of locale file. A new one is a subclass of `LocaleFile` and a line here."""

from functools import cache

from tmgraft.core.files.sources import suffix_of
from tmgraft.core.plugins import load_class
from tmgraft.formats.keyed.locale_file import LocaleFile

# Of two kinds with one suffix, the more particular comes first.
KINDS = (
    "tmgraft.formats.keyed.android:Android",
    "tmgraft.formats.keyed.apple_strings:AppleStrings",
    "tmgraft.formats.keyed.arb:Arb",
    "tmgraft.formats.keyed.chrome:Chrome",
    "tmgraft.formats.keyed.fluent:Fluent",
    "tmgraft.formats.keyed.json_messages:Json",
    "tmgraft.formats.keyed.po:Po",
    "tmgraft.formats.keyed.properties:Properties",
    "tmgraft.formats.keyed.qt:Qt",
    "tmgraft.formats.keyed.resx:Resx",
    "tmgraft.formats.keyed.stringsdict:Stringsdict",
    "tmgraft.formats.keyed.xcstrings:Xcstrings",
    "tmgraft.formats.keyed.xliff:Xliff",
    "tmgraft.formats.keyed.yaml_messages:Yaml",
)


@cache
def all_kinds() -> dict[str, type[LocaleFile]]:
    """Return the kinds by their names in tmgraft.yaml."""
    return {kind.kind: kind for kind in map(load_class, KINDS)}


def kind_of(name: str, head: str) -> type[LocaleFile] | None:
    """Return the kind of a file whose text starts with `head`."""
    suffix = suffix_of(name)
    return next((one for one in all_kinds().values() if suffix in one.suffixes and one.recognises(name, head)), None)
