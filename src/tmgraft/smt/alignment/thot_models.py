"""Align words in one direction with the models of sil-thot."""

import logging
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import thot.alignment as thot
from threadpoolctl import threadpool_limits

from tmgraft.formats.models.corpus import Links, Sentences
from tmgraft.smt.alignment.gibbs import links_of
from tmgraft.smt.alignment.settings import AlignmentSettings

# GIZA++'s schedule as Moses calls it: IBM-1, HMM, IBM-3, IBM-4.
GIZA_ITERATIONS = (5, 5, 3, 3)
FAST_ALIGN_ITERATIONS = 5
WORD_CLASSES = 50
BATCH = 2000

logger = logging.getLogger(__name__)


def thot_links(given: Sentences, generated: Sentences, settings: AlignmentSettings, effort: float) -> Links:
    """Each pair's (given, generated) links. `effort` scales eflomal's own schedule."""
    # One thread, because the order of parallel sums would make the result depend on the core count.
    with threadpool_limits(1):
        model = _train(given, generated, settings, effort)
        found = np.zeros(len(generated.words), np.int32)
        for start, row in zip(generated.offsets.tolist(), _best_links(model, given, generated), strict=False):
            found[start : start + len(row)] = row
    return links_of(found - 1, generated)


def _numbered(sentences: Sentences) -> Iterator[list[str]]:
    """Words as numbers, so that none can be taken for one of the library's own, such as NULL."""
    return iter(replace(sentences, vocabulary=list(map(str, range(len(sentences.vocabulary))))))


def _train(given: Sentences, generated: Sentences, settings: AlignmentSettings, effort: float) -> thot.AlignmentModel:
    model: thot.AlignmentModel
    if settings.model == "eflomal":
        model = sampler = thot.EflomalAlignmentModel()
        sampler.seed, sampler.num_samplers, sampler.deterministic = settings.seed, settings.samplers, True
        sampler.emit_training_alignments = True
    elif settings.model == "fast_align":
        model = thot.FastAlignModel()
    else:
        model = thot.Ibm1AlignmentModel()
    for first, second in zip(_numbered(given), _numbered(generated), strict=True):
        model.add_sentence_pair(first, second)
    if settings.model in ("eflomal", "fast_align"):
        return _iterate(model, FAST_ALIGN_ITERATIONS, effort)
    if settings.model == "ibm4":
        for side, assign in ((given, model.map_src_word_to_word_class), (generated, model.map_trg_word_to_word_class)):
            for word, word_class in enumerate(_frequency_classes(side)):
                assign(str(word), str(word_class))
    stages = [thot.HmmAlignmentModel, thot.Ibm3AlignmentModel, thot.Ibm4AlignmentModel]
    model = _iterate(model, GIZA_ITERATIONS[0])
    for stage, iterations in zip(stages[: 1 if settings.model == "hmm" else 3], GIZA_ITERATIONS[1:], strict=False):
        model = _iterate(stage(model), iterations)
    return model


def _frequency_classes(sentences: Sentences) -> list[int]:
    """Word classes of about equal weight in the text, where GIZA++ would use those of mkcls."""
    counts = np.bincount(sentences.words)
    order = np.argsort(-counts, kind="stable")
    classes = np.empty(len(counts), np.int64)
    classes[order] = (np.cumsum(counts[order]) - counts[order]) * WORD_CLASSES // counts.sum()
    return classes.tolist()


def _iterate(model: thot.AlignmentModel, iterations: int, effort: float = 1.0) -> thot.AlignmentModel:
    model.start_training()
    if isinstance(model, thot.EflomalAlignmentModel):
        model.set_iterations(*(math.ceil(effort * count) for count in model.get_iterations()))
        iterations = model.scheduled_iterations
    for iteration in range(1, iterations + 1):
        model.train()
        logger.info("%s: iteration %d of %d", model.model_type.name.lower(), iteration, iterations)
    model.end_training()
    return model


def _best_links(model: thot.AlignmentModel, given: Sentences, generated: Sentences) -> Iterator[list[int]]:
    """For each generated word, the position of its given word from 1, or 0."""
    if model.emit_training_alignments:
        yield from (model.get_training_alignment(row)[1].to_list() for row in range(len(given)))
        return
    firsts, seconds = list(_numbered(given)), list(_numbered(generated))
    for start in range(0, len(firsts), BATCH):
        batch = model.get_best_alignments(firsts[start : start + BATCH], seconds[start : start + BATCH])
        yield from (matrix.to_list() for _, matrix in batch)
