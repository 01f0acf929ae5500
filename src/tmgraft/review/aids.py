"""What the editor shows beside the current row: its matches and its terms."""

import re
from typing import Any

from rapidfuzz.distance import Indel

from tmgraft.drafting.model_inputs import corrected_terms
from tmgraft.engine.translator import SegmentTranslator
from tmgraft.formats.entries import Entry
from tmgraft.formats.plurals import matching_context
from tmgraft.formats.segment import Segment
from tmgraft.memory.search import DEFAULT_FLOOR, CorrectedMatch
from tmgraft.review.parts import parts_of, with_tags_of
from tmgraft.text.prepare import plain_text, slice_prepared
from tmgraft.text.syntax.constructs import LimitError
from tmgraft.text.types import Prepared

MATCHES = 3


def aids_for(translator: SegmentTranslator, entry: Entry) -> dict[str, Any]:
    if (source := _tokenised(translator, entry)) is None:
        return {"matches": [], "terms": []}
    context = matching_context(entry.context, entry.plural)
    matching_text = translator.models.restorer.source.matching_text
    matches = [
        {
            "score": one.score,
            "differences": differences(matching_text(one.source), plain_text(source.segment)),
            "target": one.target.native(),
            "parts": parts_of(_in_tags_of(entry.source, one.target), entry, translator.parser),
            "is_correction": isinstance(one, CorrectedMatch) or not translator.models.memory.get(one.id),
        }
        for one in translator.matcher.memory.matches(source.segment, MATCHES, DEFAULT_FLOOR, frozenset(), context)
        if one.score >= DEFAULT_FLOOR
    ]
    sentence = translator.matcher.match(source, context)
    terms = [
        (
            slice_prepared(sentence.source, one.start, one.stop).segment.text,
            one.target.segment.text,
            "correction" if one.is_corrected else "glossary",
        )
        for one in sentence.terms
    ]
    terms += [(*pair, "correction") for pair in corrected_terms(sentence).items()]
    return {"matches": matches, "terms": [dict(zip(("source", "target", "origin"), one, strict=True)) for one in terms]}


def differences(match: str, source: str) -> list[dict[str, str]]:
    """Return the stretches of a match's source and of the input, each as `equal`, `delete` or `insert`."""
    old, new = (re.findall(r"\w+|\W", text) for text in (match, source))
    return [
        {
            "change": step.tag,
            "text": "".join(old[step.src_start : step.src_end] or new[step.dest_start : step.dest_end]),
        }
        for step in sorted(Indel.opcodes(old, new), key=lambda step: (step.src_start, step.tag == "equal"))
    ]


def _in_tags_of(source: Segment, target: Segment) -> Segment:
    """A stored translation gets the row's inline codes by their order. Without any, its own are written out."""
    if not source.tags:
        return Segment(target.native())
    free = {kind: [tag for tag in source.tags if tag.kind == kind] for kind in ("open", "close", "lone")}
    tags = [free[tag.kind].pop(0)._replace(offset=tag.offset) for tag in target.tags if free[tag.kind]]
    return with_tags_of(source, Segment(target.text, tuple(tags)))


def learned_terms(translator: SegmentTranslator, entry: Entry) -> list[dict[str, str]]:
    """Return the words of a corrected source whose new wording other sentences get from now on."""
    if (source := _tokenised(translator, entry)) is None:
        return []
    terms = corrected_terms(translator.matcher.match(source))
    return [{"source": word, "target": wording} for word, wording in terms.items()]


def _tokenised(translator: SegmentTranslator, entry: Entry) -> Prepared | None:
    """Return the entry's source as its job reads it, or None if it is past the limits."""
    try:
        return translator.models.restorer.source.tokenise(translator.parser.parse(entry.source, entry.flags))
    except LimitError:
        return None
