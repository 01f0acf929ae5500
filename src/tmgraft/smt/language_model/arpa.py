"""Language models in the ARPA text format."""

import math
from pathlib import Path

import numpy as np

from tmgraft.core.errors import InputError
from tmgraft.formats.models.text_files import read_model_lines, write_model_lines
from tmgraft.smt.language_model.binarise import ScoredLevel, binarise
from tmgraft.smt.language_model.model import (
    EMPTY_STATE,
    FREE,
    SPECIAL_WORDS,
    STEP,
    LanguageModel,
    last_words,
)

LN_10 = math.log(10)
MISSING_WORD_LOG10 = -100.0

Scores = dict[tuple[str, ...], tuple[float, float]]


def read_arpa(path: Path) -> LanguageModel:
    sections = read_arpa_sections(path)
    sections[0] = {(word,): (MISSING_WORD_LOG10, 0.0) for word in SPECIAL_WORDS} | sections[0]
    vocabulary = [word for (word,) in sections[0]]
    ids = {word: number for number, word in enumerate(vocabulary)}
    levels = []
    shorter: dict[tuple[str, ...], int] = {(): 0}
    for section in sections:
        try:
            prefixes = np.array([shorter[ngram[:-1]] for ngram in section], np.int32)
            words = np.array([ids[ngram[-1]] for ngram in section], np.int32)
        except KeyError as error:
            raise InputError(f"{path}: {error} is used by a longer n-gram but not listed. Estimate it again.") from None
        scores = np.array(list(section.values())).reshape(-1, 2) * LN_10
        levels.append(ScoredLevel(prefixes, words, scores[:, 0], scores[:, 1]))
        shorter = {ngram: number for number, ngram in enumerate(section)}
    return binarise(vocabulary, levels, is_exact=True)


def read_arpa_sections(path: Path) -> list[Scores]:
    """For each length, the n-grams with their log10 probability and back-off weight."""
    sections: list[Scores] = []
    for number, line in read_model_lines(path):
        if line == "\\end\\" and sections:
            return sections
        if line == f"\\{len(sections) + 1}-grams:":
            sections.append({})
        elif line and sections:
            length, fields = len(sections), line.replace("\t", " ").split(" ")
            try:
                if len(fields) not in (length + 1, length + 2):
                    raise ValueError
                backoff = float(fields[-1]) if len(fields) == length + 2 else 0.0
                sections[-1][tuple(fields[1 : length + 1])] = (float(fields[0]), backoff)
            except ValueError:
                raise InputError(f"{path}, line {number}: expected a log probability and {length} word(s).") from None
    raise InputError(f"{path} is not a whole ARPA language model: it needs \\1-grams: and \\end\\ lines.")


def write_arpa(path: Path, model: LanguageModel) -> None:
    nodes, sections = model.nodes, []
    used = np.flatnonzero(nodes["context"] != FREE)
    prefixes = {EMPTY_STATE: ""}
    for length in range(1, model.order + 1):
        slots = used[np.isin(nodes["context"][used], list(prefixes))]
        level = nodes[slots]
        pairs = zip(level["context"].tolist(), last_words(level).tolist(), strict=True)
        ngrams = [prefixes[context] + model.vocabulary[word] for context, word in pairs]
        line = "{:.7g}\t{}\t{:.7g}" if length < model.order else "{:.7g}\t{}"
        scores = [(logs / LN_10 + 0).tolist() for logs in (-STEP * level["cost"], STEP * level["backoff"])]
        sections.append(list(map(line.format, scores[0], ngrams, scores[1], strict=True)))
        prefixes = {slot: ngram + " " for slot, ngram in zip(slots.tolist(), ngrams, strict=True)}
    lines = ["\\data\\", *(f"ngram {length}={len(section)}" for length, section in enumerate(sections, 1))]
    for length, section in enumerate(sections, 1):
        lines += ["", f"\\{length}-grams:", *section]
    write_model_lines(path, [*lines, "", "\\end\\"])
