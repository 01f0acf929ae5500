"""Put other tokens in the place of some of a segment's, and keep its tags where they belong."""

from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import token_bounds
from tmgraft.text.types import Prepared


def splice(whole: Prepared, start: int, stop: int, new: Prepared) -> Prepared:
    """Tokens `start:stop` replaced by those of `new`. A tag among the old tokens moves outwards."""
    bounds, text = token_bounds(whole), whole.segment.text
    first, last = bounds[2 * start], bounds[2 * stop - 1]
    new_last = first + len(new.segment.text)
    tags, earliest = [], 0
    for tag in whole.segment.tags:
        if tag.offset >= last:
            offset = tag.offset + new_last - last
        elif tag.offset > first:
            offset = first if tag.kind == "open" else new_last
        else:
            offset = tag.offset
        earliest = max(earliest, offset)
        tags.append(tag._replace(offset=earliest))
    return Prepared(
        Segment(text[:first] + new.segment.text + text[last:], tuple(tags)),
        whole.tokens[:start] + new.tokens + whole.tokens[stop:],
        whole.gaps[: start + 1] + new.gaps[1:-1] + whole.gaps[stop:],
        whole.words[:start] + new.words + whole.words[stop:],
    )
