"""Make the examples for fine-tuning: each pair of the memory with its nearest other pair (Bulté and Tezcan 2019)."""

import json
import logging
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tmgraft.formats.arrays import save_json
from tmgraft.formats.segment import Unit
from tmgraft.memory.examples import Examples
from tmgraft.memory.neighbours import nearest_examples
from tmgraft.memory.search import Memory
from tmgraft.memory.stored import Stored
from tmgraft.nmt.families import ModelCard
from tmgraft.nmt.prompts import STAND_IN, Prompt
from tmgraft.nmt.settings import DEV_FILE, TRAINING_FILE
from tmgraft.nmt.subwords import END, SOURCE, TARGET, UNKNOWN, Subwords
from tmgraft.text.markers import Markers
from tmgraft.text.prepare import Preparer
from tmgraft.text.types import Prepared
from tmgraft.text.wrapping import unwrapped

# A pair that is less similar than this, by its words, is not shown to the model.
LEAST_SIMILARITY = 0.35
NEIGHBOURS = 6
# The shares of the examples that have no match although there is one, that keep their tags, and that have a term.
WITHOUT_MATCH, WITH_TAGS, WITH_TERM = 0.05, 0.4, 0.06
LONGEST_EXAMPLE, SHORTEST_TERM = 200, 4
# The pairs whose characters are counted; and the dev segments that judge the tuned model, with their most characters.
SAMPLED_PAIRS, DEV_SEGMENTS, LONGEST_DEV_SOURCE = 30_000, 200, 400
logger = logging.getLogger(__name__)


class Example(NamedTuple):
    """The texts that the model is given, and the one that it should answer with."""

    source: str
    match: str
    target: str


@dataclass
class ExampleMaker:
    """No pair in `exclude` is used, as an example or as a match."""

    memory: Memory
    examples: Examples
    preparers: Sequence[Preparer]
    subwords: Subwords
    exclude: frozenset[int]

    def training_tokens(self, budget: int, seed: int) -> Iterator[tuple[list[str], list[str]]]:
        """Yield the input and output of a random sample of the memory, until they have `budget` tokens."""
        chance, seen = random.Random(seed), set[int]()
        ids = [pair for pair in self.examples.ids.tolist() if pair not in self.exclude]
        chance.shuffle(ids)
        for done, pair in enumerate(filter(None, map(self._stored, ids))):
            if budget <= 0:
                return
            if (words := hash((pair.source.words, pair.target.words))) in seen:
                continue
            seen.add(words)
            terms = _term_of(pair, chance) if chance.random() < WITH_TERM else {}
            sides = [side.bare or side for side in (pair.source, pair.target)]
            sides = sides if chance.random() < WITH_TAGS else list(map(_without_tags, sides))
            if example := self._example(sides[0], sides[1], terms, has_match=chance.random() > WITHOUT_MATCH):
                given = self.subwords.input_tokens(example.source, example.match)
                wanted = [*self.subwords.card.target_prefix, *self.subwords.split(example.target, TARGET), END]
                if max(len(given), len(wanted)) <= LONGEST_EXAMPLE and UNKNOWN not in wanted:
                    budget -= len(given) + len(wanted)
                    yield given, wanted
            if not done % 1000:
                logger.info("%d pairs have their matches", done)

    def of_units(self, units: Iterable[Unit]) -> Iterator[Example]:
        """Yield the examples of a dev set, without tags."""
        for unit in units:
            source, target = (side.prepare(text) for side, text in zip(self.preparers, unit[:2], strict=True))
            source, target = (_without_tags(side.bare or side) for side in (source, target))
            if example := self._example(source, target, {}, has_match=True):
                yield example

    def _example(self, source: Prepared, target: Prepared, terms: dict[str, str], has_match: bool) -> Example | None:
        """Return None if the translation does not have the source's placeholders."""
        markers = Markers(source)
        prompt = Prompt(markers, partial(self.subwords.can_spell, side=SOURCE), terms)
        wanted = prompt.written(markers.mark(target))
        if not prompt.is_usable or Counter(one[0] for one in STAND_IN.finditer(wanted)) != Counter(
            list(prompt.meanings)
        ):
            return None
        match = self._match(source) if has_match else None
        return Example(prompt.text, prompt.of_match(match, set(source.words)) if match else "", wanted)

    def _match(self, source: Prepared) -> Stored | None:
        """A pair with the very same words is no match here, since the engine would reuse it without the model."""
        rows, similarities = nearest_examples(self.examples, source.words, (), NEIGHBOURS, self.exclude)
        near = rows[(similarities >= LEAST_SIMILARITY) & (similarities < 1)]
        return self._stored(self.examples.ids.item(near[0])) if len(near) else None

    def _stored(self, pair: int) -> Stored | None:
        if not (match := self.memory.get(pair)):
            return None
        source, target = self.preparers[0].prepare(match.source), self.preparers[1].prepare(match.target)
        return Stored(pair, source, target, self.examples.links(pair), self.examples.tree_links(pair))


def write_examples(
    model: Path,
    memory: Memory,
    examples: Examples,
    preparers: Sequence[Preparer],
    exclude: frozenset[int],
    dev: Sequence[Unit],
    budget: int,
    seed: int,
    folder: Path,
) -> None:
    """Write the examples, and the card of the model that will be tuned on them."""
    sample = [(one.source, one.target) for one in map(memory.get, examples.ids[:SAMPLED_PAIRS].tolist()) if one]
    texts = [[unwrapped(side.parse(one[n]).segment.text) for one in sample] for n, side in enumerate(preparers)]
    subwords = Subwords(model, Subwords(model, ModelCard.load(model)).with_spare_tokens(texts))
    maker = ExampleMaker(memory, examples, preparers, subwords, exclude)
    rows = [[[subwords.ids[token] for token in side] for side in row] for row in maker.training_tokens(budget, seed)]
    if not rows:
        logger.warning("the memory has no pair that the model can be tuned on, so it is used as published")
        return
    (folder / TRAINING_FILE).write_text(json.dumps(rows), encoding="utf-8")
    short = (
        one for one in maker.of_units(dev[:: len(dev) // DEV_SEGMENTS + 1]) if len(one.source) < LONGEST_DEV_SOURCE
    )
    save_json(folder / DEV_FILE, list(short))
    subwords.card.save(folder)


def _without_tags(side: Prepared) -> Prepared:
    return side._replace(segment=side.segment._replace(tags=()))


def _term_of(pair: Stored, chance: random.Random) -> dict[str, str]:
    """Choose a word that has one link, as a glossary would give it. The model learns to carry its translation over."""
    sources, targets = (Counter(link[side] for link in pair.links) for side in (0, 1))
    single = [(pair.source.tokens[i], pair.target.tokens[j]) for i, j in pair.links if sources[i] == targets[j] == 1]
    words = [one for one in single if all(token.isalpha() and len(token) > SHORTEST_TERM for token in one)]
    return dict([chance.choice(words)] if words else [])
