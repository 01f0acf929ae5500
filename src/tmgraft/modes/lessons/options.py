"""Put what the lessons teach among the search's options."""

import math
from collections.abc import Collection

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.modes.lessons.index import spans_of
from tmgraft.modes.lessons.lesson import LONGEST_PHRASE
from tmgraft.modes.lessons.teaching import Teaching
from tmgraft.smt.decoder.features import UNKNOWN_WORD
from tmgraft.smt.decoder.options import LEARNED, Options, given_options, join_options
from tmgraft.smt.decoder.request import Request
from tmgraft.smt.decoder.vocabulary import OutputVocabulary

# The lexical weights of a learned phrase, for each word, and what it pays for resting on so little.
LEXICAL, COST = -1.0, 5.0
# The language model and the neural one have never seen a new word. This makes up for what they take off.
NEW_WORD = 4.0
# What an option pays for translating a term otherwise than its correction does.
OVERRULED = 25.0


def with_lessons(
    teaching: Teaching, request: Request, options: Options, vocabulary: OutputVocabulary, known: Collection[str]
) -> Options:
    """The learned options come first, so that a near pair's support goes to them. `known` are the models' words."""
    forced = {position for span in request.forced for position in range(span.start, span.stop)}
    spans, scores = [], []
    for start, phrase in spans_of(tuple(request.words), LONGEST_PHRASE) if teaching.phrases else ():
        if not (votes := teaching.phrases.get(phrase)) or not forced.isdisjoint(range(start, start + len(phrase))):
            continue
        for words, count in votes.items():
            share, new = math.log(count / (votes.total() + 1)), sum(word not in known for word in words)
            spans.append((start, start + len(phrase), vocabulary.ids(words)))
            scores.append((share, LEXICAL * len(phrase), share, LEXICAL * len(words), NEW_WORD * new - COST))
    if not spans:
        return options
    learned = given_options(LEARNED, spans)
    learned.features[:, [0, 1, 2, 3, UNKNOWN_WORD]] = scores
    options = join_options(learned, options)
    options.features[:, UNKNOWN_WORD] -= overruling_costs(teaching, request.words, options, vocabulary, forced)
    return options


def overruling_costs(
    teaching: Teaching,
    words: Collection[str],
    options: Options,
    vocabulary: OutputVocabulary,
    forced: Collection[int] = (),
) -> Array:
    rows, costs = options.rows, np.zeros(len(options.rows), np.float32)
    for position, word in enumerate(words):
        if word in teaching.terms and position not in forced:
            has_term = np.ones(len(rows), np.bool_)
            for wanted in vocabulary.ids(teaching.terms[word]):
                seen = np.append(0, (options.words == wanted).cumsum())
                has_term &= seen[rows["first_word"] + rows["word_count"]] > seen[rows["first_word"]]
            costs += OVERRULED * ((rows["start"] <= position) & (position < rows["stop"]) & ~has_term)
    return costs
