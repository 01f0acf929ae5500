"""Tags that a file holds as text, such as `<gui>Open</gui>`, and the attributes of a tag that are translated."""

import re
from collections.abc import Iterable

from tmgraft.formats.segment import Segment, Tag

# The key of a tag that was lifted out of the text. No file can give a tag this key, since XML has no NUL.
ESCAPED = "\0"
TRANSLATABLE = re.compile(
    r"""(\s(?:alt|title|label|aria-label|placeholder|summary)\s*=\s*(["']))((?:(?!\2).)++)(?=\2)"""
)


def lower_markup(segment: Segment) -> Segment:
    """The segment with its lifted tags as text again."""
    parts, position, length, tags = [], 0, 0, []
    for tag in segment.tags:
        parts += [segment.text[position : tag.offset], tag.code * (tag.key == ESCAPED)]
        position, length = tag.offset, length + len(parts[-2]) + len(parts[-1])
        if tag.key != ESCAPED:
            tags.append(tag._replace(offset=length))
    return Segment("".join(parts) + segment.text[position:], tuple(tags))


def attribute_texts(tags: Iterable[Tag]) -> list[str]:
    """The values of the attributes that readers see, such as `alt` and `title`."""
    return [found[3] for tag in tags if "=" in tag.code for found in TRANSLATABLE.finditer(tag.code)]


def translate_attributes(tag: Tag, translations: dict[str, str]) -> Tag:
    def translated(found: re.Match[str]) -> str:
        text = translations.get(found[3], found[3])
        return found[1] + text.replace(found[2], "&quot;" if found[2] == '"' else "&apos;")

    return tag._replace(code=TRANSLATABLE.sub(translated, tag.code))


def tag_type(code: str) -> str:
    """A tag's code without the attribute values that are translated."""
    return TRANSLATABLE.sub(r"\1…", code) if "=" in code else code
