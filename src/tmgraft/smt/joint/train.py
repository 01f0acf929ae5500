"""Train the joint model, seeded, for a number of examples rather than of seconds, so that every run gives the same.

The softmax is over a batch's own words and their rivals (after Jean et al. 2015): words that translate the same source
word elsewhere. A sample of the vocabulary stands for the rest, and pulling the sum to 1 normalises the model.
"""

import logging
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.joint.examples import Examples, examples_of, factors_of
from tmgraft.smt.joint.layers import Dense, Table, scale_rows
from tmgraft.smt.joint.model import FIRST_WORD, HIDDEN, HISTORY, REACH, WINDOW, JointModel, Network

WORD_WIDTH, HIDDEN_WIDTH, STATE_WIDTH = 48, 256, 96
BATCH = 384
RIVALS = 2
OTHERS = 192
DENSE_RATE, TABLE_RATE, INITIAL_SPREAD = 0.004, 0.07, 0.05
# The weight of (ln of the softmax's sum)², as in Devlin et al.
NORMALISING = 0.1
# This share of the inputs is dropped. And this share of the histories is hidden, as it is from the search.
DROPOUT, HIDDEN_SHARE = 0.1, 0.15
# When a background's model is adapted: the share of the examples that are the background's, and of the usual rates.
REPLAYED, ADAPTING_PACE = 0.4, 0.5
# However small the budget, the vocabularies are those of so many words of text.
FEWEST_WORDS = 2_000_000
# More passes over a memory of fewer words than this only learn it by heart.
SMALL_MEMORY, SMALL_EPOCHS = 50_000, 3
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class NeuralSettings:
    enabled: bool = True
    budget: int = 5_000_000
    epochs: int = 6
    seed: int = 1


def within_budget(aligned: Corpus, settings: NeuralSettings) -> Corpus:
    """The first pairs, if one pass over all would exceed the budget. Ids are hashes, so they are a fair sample."""
    count = int(aligned.target.offsets.searchsorted(max(settings.budget, FEWEST_WORDS)))
    return aligned.take(np.arange(count)) if count < len(aligned) else aligned


def train_joint_model(aligned: Corpus, settings: NeuralSettings) -> JointModel:
    examples, random = examples_of(aligned), np.random.default_rng(settings.seed)
    trainer = _Trainer(aligned, examples, random)
    return _trained(trainer, aligned, _order(len(examples.places), settings, random), 1.0)


def adapt_joint_model(start: JointModel, background: Corpus, aligned: Corpus, settings: NeuralSettings) -> JointModel:
    """Train the `background`'s model further on a memory. Some of the background is mixed in, lest it be forgotten."""
    both, random = Corpus.joined([aligned, background]), np.random.default_rng(settings.seed)
    examples, count = examples_of(both), len(aligned.target.words) + len(aligned)
    trainer = _Trainer(both, examples, random)
    trainer.start_from(start, both)
    order = _order(count, settings, random)
    is_replayed = random.random(len(order)) < REPLAYED
    order[is_replayed] = random.integers(count, len(examples.places), np.count_nonzero(is_replayed))
    return _trained(trainer, both, order, ADAPTING_PACE)


def _order(count: int, settings: NeuralSettings, random: np.random.Generator) -> Array:
    epochs = min(settings.epochs, SMALL_EPOCHS) if count < SMALL_MEMORY else settings.epochs
    total = min(settings.budget, epochs * count)
    return np.concatenate([random.permutation(count)[: total - done] for done in range(0, total, count)])


def _trained(trainer: _Trainer, aligned: Corpus, order: Array, pace: float) -> JointModel:
    # How a matrix product is shared among threads changes its rounding.
    with threadpool_limits(1):
        for done in range(0, len(order), BATCH):
            loss = trainer.step(order[done : done + BATCH], pace * (1 - done / len(order)))
            if not done // BATCH % 500:
                logger.info("%d%% of %d examples; loss %.2f", 100 * done // len(order), len(order), loss)
    return JointModel(aligned.source.vocabulary, aligned.target.vocabulary, trainer.network())


class _Trainer:
    def __init__(self, aligned: Corpus, examples: Examples, random: np.random.Generator) -> None:
        def table(factors: Array, width: int) -> Table:
            return Table(factors, random.normal(0, INITIAL_SPREAD, (factors.max() + 1, width)))

        self._examples, self._random = examples, random
        factors, inputs = factors_of(aligned.target), (WINDOW + HISTORY) * WORD_WIDTH
        self._source, self._target = table(factors_of(aligned.source), WORD_WIDTH), table(factors, WORD_WIDTH)
        self._output = table(factors, STATE_WIDTH + 1)
        self._words, own = examples.target[examples.places], examples.source[examples.centres]
        counts = np.bincount(self._words, minlength=len(factors)) + 1
        self._priors = np.log(counts / counts.sum()).astype(np.float32)
        self._first = Dense(random.normal(0, (2 / inputs) ** 0.5, (inputs, HIDDEN_WIDTH)))
        self._bias = Dense(np.zeros(HIDDEN_WIDTH))
        self._second = Dense(random.normal(0, HIDDEN_WIDTH**-0.5, (HIDDEN_WIDTH, STATE_WIDTH)))
        self._by_source, self._first_of = self._words[np.argsort(own, kind="stable")], offsets_of(np.bincount(own))

    def start_from(self, model: JointModel, aligned: Corpus) -> None:
        network, special = model.network, np.arange(FIRST_WORD)
        source = np.append(special, model.source_ids(aligned.source.vocabulary))
        target = np.append(special, model.target_ids(aligned.target.vocabulary))
        self._source = self._source.starting_from(network.source, source)
        self._target = self._target.starting_from(network.target, target)
        outputs = network.output[target] * (target >= FIRST_WORD)[:, None]
        outputs[:FIRST_WORD] = network.output[:FIRST_WORD]
        outputs[:, -1] -= self._priors * outputs.any(axis=1)
        self._output = self._output.starting_from(outputs, np.arange(len(outputs)))
        self._first, self._bias = Dense(network.first.reshape(-1, HIDDEN_WIDTH)), Dense(network.first_bias)
        self._second = Dense(network.second)

    def step(self, batch: Array, pace: float) -> float:
        """Learn from these examples, at this share of the full rates. Returns their mean loss."""
        examples, random, size = self._examples, self._random, len(batch)
        window = examples.source[examples.centres[batch, None] + np.arange(-REACH, REACH + 1)]
        history = examples.target[examples.places[batch, None] - np.arange(1, HISTORY + 1)]
        history[random.random(size) < HIDDEN_SHARE] = HIDDEN
        kept = (random.random((size, WINDOW + HISTORY, 1), np.float32) >= DROPOUT) / np.float32(1 - DROPOUT)
        kept[:, REACH] = 1
        vectors = self._source.vectors(window).reshape(size, -1), self._target.vectors(history).reshape(size, -1)
        inputs = _scaled(np.hstack(vectors), kept).reshape(size, -1)
        hidden = inputs @ self._first.values
        np.maximum(np.add(hidden, self._bias.values, out=hidden), 0, out=hidden)
        state = np.hstack([hidden @ self._second.values, np.ones((size, 1), np.float32)])
        words, right = np.unique(np.append(self._words[batch], self._rivals(window[:, REACH])), return_inverse=True)
        others = np.setdiff1d(random.integers(len(self._priors), size=OTHERS, dtype=np.int32), words)
        offsets = np.append(
            self._priors[words], self._priors[others] + np.log(len(self._priors) / OTHERS, dtype=np.float32)
        )
        words = np.append(words, others)
        outputs = self._output.vectors(words)
        errors, loss = _softmax_errors(state @ outputs.T + offsets, right[:size])

        state_errors = errors @ outputs[:, :-1]
        hidden_errors = (state_errors @ self._second.values.T) * (hidden > 0)
        input_errors = _scaled(hidden_errors @ self._first.values.T, kept)
        self._output.learn(words, errors.T @ state, pace * TABLE_RATE)
        self._second.learn(hidden.T @ state_errors, pace * DENSE_RATE)
        self._first.learn(inputs.T @ hidden_errors, pace * DENSE_RATE)
        self._bias.learn(hidden_errors.sum(axis=0), pace * DENSE_RATE)
        self._source.learn(window, input_errors[:, :WINDOW], pace * TABLE_RATE)
        self._target.learn(history, input_errors[:, WINDOW:], pace * TABLE_RATE)
        return loss

    def network(self) -> Network:
        source, target, output = (
            table.vectors(np.arange(len(table.factors), dtype=np.int32))
            for table in (self._source, self._target, self._output)
        )
        output[:, -1] += self._priors
        first = self._first.values.reshape(-1, WORD_WIDTH, HIDDEN_WIDTH)
        return Network(source, target, first, self._bias.values, self._second.values, output)

    def _rivals(self, own: Array) -> Array:
        return self._by_source[self._random.integers(self._first_of[own], self._first_of[own + 1], (RIVALS, len(own)))]


def _scaled(vectors: Array, factors: Array) -> Array:
    """Each word's vector times its factor, in place."""
    scale_rows(vectors.reshape(-1, WORD_WIDTH), factors.reshape(-1))
    return vectors.reshape(len(vectors), -1, WORD_WIDTH)


def _softmax_errors(scores: Array, right: Array) -> tuple[Array, float]:
    """The gradient of the loss by each score, in the place of the scores, and the mean loss."""
    rows = np.arange(len(scores))
    chosen, highest = scores[rows, right], scores.max(axis=1)
    scores -= highest[:, None]
    # A score this far below the best would make numbers so small that the processor slows down.
    np.exp(np.maximum(scores, -30, out=scores), out=scores)
    sums = scores.sum(axis=1)
    log_sums = np.log(sums) + highest
    scores *= ((1 + 2 * NORMALISING * log_sums) / sums)[:, None]
    scores[rows, right] -= 1
    return scores, float((log_sums - chosen).mean())
