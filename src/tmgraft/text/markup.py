"""Markup that a file holds as escaped text, such as `<gui>Open</gui>`: lift it into tags, and lower it again."""

import re
from collections.abc import Iterable

from tmgraft.formats.segment import Segment, Tag, TagKind

# No file can give a tag this key, since XML has no NUL.
ESCAPED = "\0"
ELEMENT = re.compile(r"""<(/?)([A-Za-z][\w:.-]*)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))*)\s*(/?)>""")
# Without a partner or an attribute, only these count as markup: `<name>` and `<Enter>` are text.
LONE_NAMES = re.compile(r"(?i:br|hr|p|li|wbr)|[a-z]\d+")
TRANSLATABLE = re.compile(r"""(\s(?:alt|title|label|aria-label|placeholder|summary)\s*=\s*(["']))(.+?)(?=\2)""")


def lift_markup(segment: Segment) -> Segment:
    if "<" not in segment.text:
        return segment
    elements = list(ELEMENT.finditer(segment.text))
    roles: dict[int, tuple[TagKind, int]] = {}
    unclosed: dict[str, list[int]] = {}
    first_pair = max((tag.pair for tag in segment.tags), default=0) + 1
    for number, element in enumerate(elements):
        closes, name, attributes, empty = element.groups()
        if closes and unclosed.get(name):
            start = unclosed[name].pop()
            roles[start], roles[number] = ("open", first_pair + start), ("close", first_pair + start)
            continue
        if closes or attributes or empty or LONE_NAMES.fullmatch(name):
            roles[number] = ("lone", 0)
        if not closes and not empty:
            unclosed.setdefault(name, []).append(number)

    text, position, tags, waiting = "", 0, [], list(reversed(segment.tags))
    for number, element in enumerate(elements):
        if number not in roles or any(element.start() < tag.offset < element.end() for tag in waiting):
            continue
        while waiting and waiting[-1].offset <= element.start():
            tag = waiting.pop()
            tags.append(tag._replace(offset=tag.offset - position + len(text)))
        text += segment.text[position : element.start()]
        tags.append(Tag(len(text), roles[number][0], element[0], roles[number][1], ESCAPED))
        position = element.end()
    tags += [tag._replace(offset=tag.offset - position + len(text)) for tag in reversed(waiting)]
    return Segment(text + segment.text[position:], tuple(tags))


def lower_markup(segment: Segment) -> Segment:
    text, position, tags = "", 0, []
    for tag in segment.tags:
        text += segment.text[position : tag.offset]
        position = tag.offset
        if tag.key == ESCAPED:
            text += tag.code
        else:
            tags.append(tag._replace(offset=len(text)))
    return Segment(text + segment.text[position:], tuple(tags))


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
