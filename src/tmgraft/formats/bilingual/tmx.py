"""Stream the units of a TMX file of any version."""

from collections import Counter
from collections.abc import Iterable, Iterator

from lxml import etree

from tmgraft.core.languages import LanguagePair, closeness
from tmgraft.formats.bilingual.inline import InlineReader
from tmgraft.formats.segment import Segment, Unit
from tmgraft.formats.xml.parsing import PARSER_OPTIONS, local_name, repaired_chunks, syntax_error

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def read_tmx(chunks: Iterable[str], name: str, languages: LanguagePair, counts: Counter[str]) -> Iterator[Unit]:
    for unit, variants, inline in tmx_units(chunks, name, counts):
        picked = languages.pick([language_of(variant) for variant in variants])
        if picked is None:
            counts["units skipped for lacking one of the languages"] += 1
            continue
        source, target = (variants[index] for index in picked)
        changed = target.get("changedate") or unit.get("changedate")
        changed = changed or target.get("creationdate") or unit.get("creationdate") or ""
        changed = changed.replace("-", "").replace(":", "")
        yield Unit(read_variant(source, inline, counts), read_variant(target, inline, counts), changed)


def tmx_units(
    chunks: Iterable[str], name: str, counts: Counter[str]
) -> Iterator[tuple[etree._Element, list[etree._Element], InlineReader]]:
    """Each `tu` with its `tuv`s and their reader. An element is good only until the next one is asked for."""
    parser = etree.XMLPullParser(events=("end",), tag="{*}tu", **PARSER_OPTIONS)
    finished = 0
    try:
        for chunk in repaired_chunks(chunks, name, counts):
            parser.feed(chunk)
            for _, unit in parser.read_events():
                finished += 1
                yield unit, list(unit.iterchildren("{*}tuv")), InlineReader(name, finished)
                unit.clear()
                while unit.getprevious() is not None:
                    del unit.getparent()[0]
    except etree.XMLSyntaxError as error:
        raise syntax_error(name, error, finished + len(list(parser.read_events())) + 1) from None
    try:
        parser.close()
    except etree.XMLSyntaxError as error:  # the file is cut short, and lxml has ended the open unit itself
        raise syntax_error(name, error, finished + 1) from None


def language_of(variant: etree._Element) -> str:
    return str(variant.get(XML_LANG) or variant.get("lang") or "")


def variant_in(variants: list[etree._Element], language: str) -> etree._Element | None:
    fits = [variant for variant in variants if closeness(language_of(variant), language)]
    return max(fits, key=lambda variant: closeness(language_of(variant), language), default=None)


def read_variant(variant: etree._Element, inline: InlineReader, counts: Counter[str]) -> Segment:
    for segment in variant.iterchildren("{*}seg"):
        return inline.read(segment)
    counts["variants without a seg element, read from their own text"] += 1
    etree.strip_elements(variant, *{c.tag for c in variant if local_name(c) in ("prop", "note")}, with_tail=False)
    return inline.read(variant)
