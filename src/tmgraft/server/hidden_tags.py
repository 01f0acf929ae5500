"""A marker hides its tag but for the length. With the text inside, that often tells whether the text is to be kept."""

from collections import Counter
from collections.abc import Iterable

from tmgraft.drafting.models import Models
from tmgraft.formats.segment import Segment
from tmgraft.text.syntax.parser import lift_markup
from tmgraft.text.syntax.tag_content import keeps_content
from tmgraft.text.tag_map import FEWEST_EXAMPLES

SAMPLED_SEGMENTS = 20_000


class HiddenTags:
    """For each length of an opening tag, by how many the tags that keep their content outnumber the others."""

    def __init__(self, sources: Iterable[Segment] = (), kept_tags: dict[str, bool] | None = None) -> None:
        self._by_length, self._by_content = Counter[int](), Counter[tuple[int, str]]()
        for source in map(lift_markup, sources):
            openings = {tag.pair: tag for tag in source.tags if tag.kind == "open"}
            for closing in source.tags:
                if closing.kind == "close" and (opening := openings.get(closing.pair)):
                    vote = 1 if keeps_content(opening.code, kept_tags or {}) else -1
                    self._by_length[len(opening.code)] += vote
                    self._by_content[len(opening.code), source.text[opening.offset : closing.offset]] += vote

    @classmethod
    def of(cls, models: Models) -> HiddenTags:
        matches = map(models.memory.get, models.examples.ids[:SAMPLED_SEGMENTS].tolist())
        return cls((match.source for match in matches if match), models.restorer.source.rules.kept_tags)

    def keeps(self, length: int, content: str) -> bool:
        votes = self._by_content[length, content]
        return votes > 0 if votes else self._by_length[length] >= FEWEST_EXAMPLES
