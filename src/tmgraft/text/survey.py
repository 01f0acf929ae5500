"""Learn how to read a memory: which syntaxes are usual in it, and what its tags are."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from tmgraft.core.languages import likely_script
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.formats.segment import Segment, Tag, Unit
from tmgraft.text.markup import ESCAPED
from tmgraft.text.prepare import Preparer
from tmgraft.text.rules import TokenRules, installed_contractions, installed_rules
from tmgraft.text.syntax.detection import usual_syntaxes
from tmgraft.text.syntax.parser import lift_markup
from tmgraft.text.syntax.tag_content import tag_kinds
from tmgraft.text.tag_map import MappedTag, learn_kept_tags, map_tags, number_families

SIDES = ("source", "target")
# Segment ids are hashes, so the first segments are a fair sample.
SAMPLE_SEGMENTS = 20_000
UNSEGMENTED_SCRIPTS = ("Thai", "Laoo", "Khmr", "Mymr")
UNSEGMENTED = (
    "%s is written without spaces, and tmgraft has no dictionary of its words. Exact matches are safe, but other "
    "drafts are put together from letters and may cut a word in the middle. Review them with care."
)
logger = logging.getLogger(__name__)


class Survey(NamedTuple):
    """For the source and the target."""

    rules: list[TokenRules]
    tag_maps: list[list[MappedTag]]


def survey_memory(units: Iterable[Unit], settings: Mapping[str, Any], own_map: Mapping[str, bool]) -> Survey:
    units, tags = iter(units), (Counter[Tag](), Counter[Tag]())
    sample = list(islice(units, SAMPLE_SEGMENTS))

    def tagged_pairs() -> Iterator[tuple[Segment, Segment]]:
        for unit in chain(sample, units):
            pair = lift_markup(unit.source), lift_markup(unit.target)
            for counts, side in zip(tags, pair, strict=True):
                for tag in side.tags:
                    counts[Tag(0, tag.kind, tag.code, 0, ESCAPED * (tag.key == ESCAPED))] += 1
            if pair[0].tags:
                yield pair

    kept_tags = learn_kept_tags(tagged_pairs()) | dict(own_map)
    tag_maps = [map_tags(counts, kept_tags) for counts in tags]
    for code in sorted(own_map.keys() - {kind for tag in tag_maps[0] for kind in tag_kinds(tag.code)}):
        logger.warning("the tag map names %r, which no source segment has. Check its spelling", code)
    for language in (settings[side] for side in SIDES if likely_script(settings[side]).title() in UNSEGMENTED_SCRIPTS):
        logger.warning(UNSEGMENTED, language)
    text = settings["text"]
    learned = {
        "syntaxes": sorted(usual_syntaxes([unit.source.text for unit in sample])),
        "kept_tags": kept_tags,
        "own_patterns": text["patterns"],
        "tokeniser": text["tokeniser"],
        "meta_tags": number_families(*tag_maps) if text["tags_as_words"] else None,
    }
    source, target = (installed_rules(settings[side])._replace(**learned) for side in SIDES)
    return Survey([source._replace(contractions=installed_contractions(settings["source"])), target], tag_maps)


def save_rules(path: Path, settings: Mapping[str, Any], rules: Sequence[TokenRules]) -> None:
    save_json(path, [[settings[side], own._asdict()] for side, own in zip(SIDES, rules, strict=True)])


def load_preparers(path: Path) -> list[Preparer]:
    return [Preparer(language, TokenRules(**fields)) for language, fields in load_json(path)]
