"""Tune an engine's weights on a dev set, and calibrate its confidence."""

import logging
from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tmgraft.engine import Engine
from tmgraft.evaluation.bleu import bleu, bleu_statistics
from tmgraft.evaluation.ter import segment_ter
from tmgraft.evaluation.words import edit_words
from tmgraft.formats.arrays import Array, offsets_of
from tmgraft.formats.segment import Unit
from tmgraft.parallel import map_in_threads
from tmgraft.seeding.hybrid import HYBRID_FEATURES
from tmgraft.seeding.rescoring import RESCORING_FEATURES
from tmgraft.smt.decoder.automaton import silent_automaton
from tmgraft.smt.decoder.decoder import NBest
from tmgraft.smt.decoder.features import MOSES_WEIGHTS, Weights, weight_vector
from tmgraft.smt.decoder.request import Request
from tmgraft.smt.mira import Candidates, best_statistics, optimise
from tmgraft.text.prepare import plain_text
from tmgraft.translating.confidence import calibrate
from tmgraft.translating.translator import KnownMatches, SegmentTranslator
from tmgraft.translating.weights import EngineWeights

# With fewer segments to decode than this, tuning would fit noise.
FEWEST_SEGMENTS = 150
FEATURES = {"direct": tuple(MOSES_WEIGHTS), "hybrid": HYBRID_FEATURES}

logger = logging.getLogger(__name__)


class Task(NamedTuple):
    """A dev segment: its search, given weights and the length of list wanted, and its reference in output ids."""

    search: Callable[[Array, int], NBest]
    reference: list[int]


def tune_engine(
    engine: Engine,
    dev: Sequence[Unit],
    exclude: Collection[int],
    path: Path,
    threads: int,
    enabled: bool = True,
    rounds: int = 3,
    nbest: int = 50,
    regularisation: float = 0.1,
    seed: int = 1,
) -> None:
    """Write the weights to `path`. The engine uses them from then on."""
    defaults = EngineWeights.load()
    weights = dict(defaults.weights)
    known: KnownMatches = {}
    for mode, names in FEATURES.items() if enabled else ():
        tasks = tuning_tasks(engine.translator(mode, None, exclude, known), dev)
        if len(tasks) < FEWEST_SEGMENTS:
            logger.info("%s keeps its default weights: only %d dev segments need decoding", mode, len(tasks))
            continue
        tuned = tune(tasks, names, weight_vector(weights[mode], names), rounds, nbest, regularisation, seed, threads)
        weights[mode] = dict(zip(names, np.round(tuned, 5).tolist(), strict=True))
    engine.models.use_weights(defaults._replace(weights=weights))
    confidence = {
        mode: calibrated(engine.translator(mode, None, exclude, known), dev, threads) for mode in engine.modes
    }
    engine.models.use_weights(EngineWeights(weights, confidence))
    engine.models.weights.save(path)


def tuning_tasks(translator: SegmentTranslator, dev: Sequence[Unit]) -> list[Task]:
    """The dev segments that a mode decodes in one piece."""
    models, tasks = translator.models, []
    for unit in dev:
        source, target = models.restorer.source.prepare(unit.source), models.restorer.target.prepare(unit.target)
        if not 0 < len(source.words) <= models.max_words:
            continue
        if translator.mode == "direct":
            options, vocabulary = models.decoder.options(Request(source.words))
            silent = silent_automaton(len(options.words))
            search = partial(models.decoder.search, len(source.words), options, vocabulary, silent)
            tasks.append(Task(search, vocabulary.ids(target.words)))
            continue
        matches = translator.matches(unit.source)
        neighbours = translator.neighbours(source, matches)
        if neighbours is not None and not translator.whole_match(source, matches, neighbours, []):
            contest = models.hybrid.contest(source, neighbours)
            tasks.append(Task(partial(models.hybrid.search, contest), contest.vocabulary.ids(target.words)))
    return tasks


def tune(
    tasks: Sequence[Task],
    names: Sequence[str],
    prior: Array,
    rounds: int,
    nbest: int,
    regularisation: float,
    seed: int,
    threads: int,
) -> Array:
    """Decode, pool the lists and optimise, `rounds` times. The prior stands unless the result beats it."""
    weights, pools = prior, []
    stages = np.array([name.rpartition(".")[2] in RESCORING_FEATURES for name in names], np.int64)
    for number in range(1, rounds + 1):
        pools.append(map_in_threads(partial(_candidates, weights, nbest), tasks, threads))
        lists = [[np.concatenate(parts) for parts in zip(*own, strict=True)] for own in zip(*pools, strict=True)]
        features, statistics = (np.concatenate(parts) for parts in zip(*lists, strict=True))
        candidates = Candidates(features, statistics, offsets_of([len(rows) for rows, _ in lists]))
        logger.info("round %d of %d starts at BLEU %.2f", number, rounds, _score(candidates, weights))
        weights = optimise(candidates, weights, prior, stages, regularisation, seed + number)
    return weights if not rounds or _score(candidates, weights) > _score(candidates, prior) else prior


def calibrated(translator: SegmentTranslator, dev: Sequence[Unit], threads: int) -> Weights:
    mode, language = translator.mode, translator.models.settings["target"]
    outcomes = map_in_threads(translator.outcome, [unit.source for unit in dev], threads)
    pairs = ((outcome.restored.text, plain_text(unit.target)) for outcome, unit in zip(outcomes, dev, strict=True))
    quality = [1 - min(segment_ter(*(edit_words(text, language) for text in pair)), 1) for pair in pairs]
    defaults = EngineWeights.load().confidence
    return calibrate([outcome.evidence for outcome in outcomes], quality, defaults.get(mode) or defaults["direct"])


def _candidates(weights: Array, count: int, task: Task) -> tuple[Array, Array]:
    found = task.search(weights, count)
    outputs = found.word_ids()
    return found.features, bleu_statistics(outputs, [task.reference] * len(outputs))


def _score(candidates: Candidates, weights: Array) -> float:
    return float(bleu(best_statistics(candidates, weights).sum(axis=0)))
