"""Tune an engine's weights on a dev set, and calibrate its confidence."""

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.core.arrays import Array, offsets_of
from tmgraft.core.lockstep import next_step
from tmgraft.core.parallel import map_in_threads
from tmgraft.drafting.mode import Evidence, Search, Tunable
from tmgraft.drafting.weights import EngineWeights
from tmgraft.engine.confidence import calibrate
from tmgraft.engine.engine import Engine
from tmgraft.engine.matching import KnownMatches
from tmgraft.engine.translator import SegmentTranslator
from tmgraft.formats.entries import Entry
from tmgraft.formats.segment import Unit
from tmgraft.modes.registry import built_in_modes
from tmgraft.smt.decoder.features import weight_vector
from tmgraft.smt.metrics.bleu import bleu, bleu_statistics
from tmgraft.smt.metrics.bootstrap import Difference, paired_bootstrap
from tmgraft.smt.metrics.ter import segment_ter
from tmgraft.smt.metrics.words import edit_words
from tmgraft.smt.mira import Candidates, best_statistics, optimise
from tmgraft.text.prepare import plain_text
from tmgraft.text.syntax.constructs import LimitError

# With fewer segments to decode than this, tuning would fit noise.
FEWEST_SEGMENTS = 150
DECIMALS = 5
# Other costs are given in the units of these features, so their weights stay as they are.
FIXED_FEATURES = ("unknown_word", "fault")
# Cross-validation must show a sure gain of this much BLEU, since a dev set's halves are more alike than other text.
LEAST_GAIN = 0.3
# It gets a second round only if the first gains this share of what it would need.
PROMISING = 0.5
# The default first, which wins a tie. No cost is below 0, or the background would be preferred to the memory.
BACKGROUND_COSTS = (1.0, 0.0, 2.5)
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class TuningSettings:
    enabled: bool = True
    rounds: int = 3
    nbest: int = 50
    regularisation: float = 0.1
    seed: int = 1


class Task(NamedTuple):
    """A dev segment's search, its reference in that search's ids, and the BLEU statistics of its translations."""

    search: Search
    reference: list[int]
    scored: dict[tuple[int, ...], Array]


def tune_engine(
    engine: Engine, dev: Sequence[Unit], exclude: Collection[int], path: Path, threads: int, settings: TuningSettings
) -> None:
    """Write the weights to `path`. The engine uses them from then on."""
    defaults = EngineWeights.load(has_neural=engine.models.neural is not None)
    weights, confidence = dict(defaults.weights), {}
    known: KnownMatches = {}
    translators = [engine.translator(name, None, exclude, known) for name in built_in_modes(engine.models.parts)]
    if settings.enabled and "background_phrases" in engine.models.parts and len(dev) >= FEWEST_SEGMENTS:
        fullest = max(translators, key=lambda one: len(getattr(one.drafter, "features", ())))
        weights["gaps"] = weights["gaps"] | {"background": background_cost(fullest, dev, threads)}
        engine.models.use_weights(defaults._replace(weights=dict(weights)))
    for translator in translators if settings.enabled else ():
        name, mode = translator.mode, translator.drafter
        if not isinstance(mode, Tunable):
            continue
        tasks = tuning_tasks(translator, mode, dev)
        if len(tasks) < FEWEST_SEGMENTS:
            logger.info("%s keeps its default weights: only %d dev segments need decoding", name, len(tasks))
            continue
        prior = weight_vector(mode.configured_weights or weights[name], list(mode.features))
        tuned = tune(tasks, mode, prior, settings, threads)
        weights[name] = dict(zip(mode.features, np.round(tuned, DECIMALS).tolist(), strict=True))
    engine.models.use_weights(defaults._replace(weights=weights))
    for translator in translators:
        evidence, quality = evidence_and_quality(translator, dev, threads)
        confidence[translator.mode] = calibrate(evidence, quality, defaults.confidence_of(translator.mode))
    engine.models.use_weights(EngineWeights(weights, confidence))
    engine.models.weights.save(path)


def background_cost(translator: SegmentTranslator, dev: Sequence[Unit], threads: int) -> float:
    """What a phrase of the background should pay: the cost that gives the best BLEU."""
    models, weights, scores = translator.models, translator.models.weights, {}
    references = [models.restorer.target.prepare(unit.target).words for unit in dev]
    for cost in BACKGROUND_COSTS:
        costs = weights.weights["gaps"] | {"background": cost}
        models.use_weights(weights._replace(weights=weights.weights | {"gaps": costs}))
        found = map_in_threads(translator.translate, [unit.source for unit in dev], threads)
        scores[cost] = float(bleu(bleu_statistics([one.words for one in found], references).sum(axis=0)))
    logger.info("BLEU by the cost of the background: %s", {cost: round(score, 2) for cost, score in scores.items()})
    return max(scores, key=scores.__getitem__)


def tuning_tasks(translator: SegmentTranslator, mode: Tunable, dev: Sequence[Unit]) -> list[Task]:
    """The dev segments that a mode decodes in one piece."""
    restorer = mode.models.restorer

    def task(unit: Unit) -> Task | None:
        source = restorer.source.tokenise(restorer.source.parse(unit.source))
        if not 0 < len(source.words) <= mode.models.max_words or mode.reuse(
            sentence := translator.matcher.match(source)
        ):
            return None
        search = mode.search(sentence)
        return Task(search, search.vocabulary.ids(restorer.target.prepare(unit.target).words), {})

    return list(filter(None, map_in_threads(task, dev, 1)))


def tune(tasks: Sequence[Task], mode: Tunable, prior: Array, settings: TuningSettings, threads: int) -> Array:
    """Return the tuned weights if they beat the prior, and otherwise the prior."""
    passes = np.array(list(mode.features.values()), np.int64)
    for number, (weights, candidates) in enumerate(rounds(tasks, mode.features, prior, settings, threads), start=1):
        if mode.needs_cross_validation and number in (1, settings.rounds):
            gain = _cross_validated_gain(candidates, passes, prior, settings)
            logger.info("on the half not tuned on, BLEU gains %+.2f (%+.2f to %+.2f)", gain.value, gain.low, gain.high)
            if number == settings.rounds:
                return weights if gain.low > LEAST_GAIN else prior
            if gain.value <= PROMISING * (gain.value - gain.low + LEAST_GAIN):
                return prior
    return weights if _score(candidates, weights) > _score(candidates, prior) else prior


def rounds(
    tasks: Sequence[Task], features: Mapping[str, int], prior: Array, settings: TuningSettings, threads: int
) -> Iterator[tuple[Array, Candidates]]:
    """Decode, pool the lists and optimise. Gives the weights and the pooled lists after each round."""
    weights, pools, passes = prior, [], np.array(list(features.values()), np.int64)
    is_fixed = np.array([name.endswith(FIXED_FEATURES) for name in features])
    for number in range(1, settings.rounds + 1):
        pools.append(map_in_threads(partial(_candidates, weights, settings.nbest), tasks, threads))
        lists = [[np.concatenate(parts) for parts in zip(*own, strict=True)] for own in zip(*pools, strict=True)]
        values, statistics = (np.concatenate(parts) for parts in zip(*lists, strict=True))
        candidates = Candidates(values, statistics, offsets_of([len(rows) for rows, _ in lists]))
        logger.info("round %d of %d starts at BLEU %.2f", number, settings.rounds, _score(candidates, weights))
        weights = optimise(candidates, weights, prior, passes, settings.regularisation, settings.seed + number)
        weights[is_fixed] = prior[is_fixed]
        yield weights, candidates


def evidence_and_quality(
    translator: SegmentTranslator, dev: Sequence[Unit], threads: int
) -> tuple[list[Evidence], list[float]]:
    """For each segment, what confidence is worked out from, and the 1 − TER that it should give."""
    language = translator.models.settings["target"]
    translator.read_job([unit.source for unit in dev])

    def measured(unit: Unit) -> tuple[Evidence, float]:
        try:
            found = translator.best_hypothesis(Entry(unit.source))
        except LimitError:
            return {}, 0.0  # a row without evidence moves no coefficient
        texts = found.target.text, plain_text(translator.without_markup(unit.target))
        return found.pooled_evidence, 1 - min(segment_ter(*(edit_words(text, language) for text in texts)), 1)

    rows = map_in_threads(measured, dev, threads)
    return [evidence for evidence, _ in rows], [quality for _, quality in rows]


def _cross_validated_gain(candidates: Candidates, passes: Array, prior: Array, settings: TuningSettings) -> Difference:
    """Each half chooses with weights tuned on the other. Halves, unlike alternate segments, keep documents apart."""
    count = len(candidates.offsets) - 1
    first, second = candidates.part(0, count // 2), candidates.part(count // 2, count)
    chosen = [
        best_statistics(own, optimise(other, prior, prior, passes, settings.regularisation, settings.seed))
        for own, other in ((first, second), (second, first))
    ]
    return paired_bootstrap(bleu, best_statistics(candidates, prior), [np.concatenate(chosen)])[0]


def _candidates(weights: Array, count: int, task: Task) -> tuple[Array, Array]:
    found = task.search.run(weights, count)
    outputs = list(map(tuple, found.word_ids()))
    next_step("score against the reference")
    if new := [words for words in outputs if words not in task.scored]:
        task.scored.update(zip(new, bleu_statistics(new, [task.reference] * len(new)), strict=True))
    return found.features, np.array([task.scored[words] for words in outputs])


def _score(candidates: Candidates, weights: Array) -> float:
    return float(bleu(best_statistics(candidates, weights).sum(axis=0)))
