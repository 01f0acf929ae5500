"""An input's near pairs as the kernels take them, be they the memory's own or new pairs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.adaptation.new_pair import NewPair
from tmgraft.core.arrays import Array, offsets_of
from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.models import Models
from tmgraft.memory.examples import UNKNOWN, ExampleArrays
from tmgraft.memory.neighbours import Neighbours
from tmgraft.memory.stored import Stored
from tmgraft.smt.decoder.vocabulary import OutputVocabulary


class NearPairs(NamedTuple):
    """`neighbours` are rows of `arrays`, whose target words have `output_ids`. `words` is the input in its source ids.

    `pairs` has each neighbour's row of the memory's examples, or its new pair.
    """

    arrays: ExampleArrays
    output_ids: Array
    words: Array
    neighbours: Neighbours
    pairs: Sequence[int | NewPair]

    def stored(self, models: Models, rank: int) -> Stored | None:
        pair = self.pairs[rank]
        return pair.stored if isinstance(pair, NewPair) else models.stored_by_id(int(models.examples.ids[pair]))


def near_pairs(models: Models, sentence: Sentence, vocabulary: OutputVocabulary) -> NearPairs:
    """A glossary's terms match no stored word."""
    examples, neighbours = models.examples, sentence.neighbours
    if sentence.adaptation.near:
        near = _with_new_pairs(models, sentence, vocabulary)
    else:
        words = examples.encode(sentence.source.words)
        near = NearPairs(examples.arrays, models.decoder.other_ids, words, neighbours, neighbours.rows.tolist())
    for term in sentence.terms:
        near.words[term.start : term.stop] = UNKNOWN
    return near


def _with_new_pairs(models: Models, sentence: Sentence, vocabulary: OutputVocabulary) -> NearPairs:
    """The few pairs are copied into arrays of their own. One whose source has been corrected is left out."""
    examples, (rows, similarities) = models.examples, sentence.neighbours
    corrected = {new_pair.words for new_pair, _ in sentence.adaptation.near if new_pair.is_correction}
    own = [
        pair
        for pair in zip(rows.tolist(), similarities.tolist(), strict=True)
        if tuple(examples.source[pair[0]]) not in corrected
    ]
    ranked = sorted([*sentence.adaptation.near, *own], key=lambda pair: -pair[1])[
        : sum(models.settings["seeding"][name] for name in ("matches", "token_matches")) or 1
    ]
    ids: dict[str, int] = {}
    sources, targets, links = [], [], []
    for pair, _ in ranked:
        if isinstance(pair, NewPair):
            source, target, linked = pair.words, pair.stored.target.words, pair.stored.links
        else:
            source, target = tuple(examples.source[pair]), tuple(examples.target[pair])
            linked = examples.links(int(examples.ids[pair]))
        sources.append([ids.setdefault(word, len(ids)) for word in source])
        targets.append(vocabulary.ids(target))
        links.append(linked)
    output_ids = np.array([word for target in targets for word in target], np.int32)
    arrays = examples.arrays._replace(
        source=np.array([word for source in sources for word in source], np.int32),
        first_source=offsets_of(list(map(len, sources))),
        target=np.arange(len(output_ids), dtype=np.int32),
        first_target=offsets_of(list(map(len, targets))),
        links=np.array([link for linked in links for link in linked], np.int16).reshape(-1, 2),
        first_link=offsets_of(list(map(len, links))),
    )
    words = np.array([ids.get(word, UNKNOWN) for word in sentence.source.words], np.int32)
    neighbours = Neighbours(np.arange(len(ranked)), np.array([similarity for _, similarity in ranked]))
    return NearPairs(arrays, output_ids, words, neighbours, [pair for pair, _ in ranked])
