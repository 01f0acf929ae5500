"""Lexicons in Moses's text format: lines of `word given probability`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.models.text_files import write_model_lines
from tmgraft.smt.decoder.markup import split_words
from tmgraft.smt.lexicon import Lexicon

NULL = "NULL"


def write_lexicons(lexicon: Lexicon, folder: Path) -> None:
    """`lex.f2e` has P(target|source), `lex.e2f` the reverse, and `monolingual` each source word as itself."""
    arrays = lexicon.arrays
    sources = np.repeat(np.array([*lexicon.source_vocabulary, NULL], object), np.diff(arrays.first))
    targets = np.array([*lexicon.target_vocabulary, NULL], object)[arrays.targets]
    folder.mkdir(parents=True, exist_ok=True)
    _write(folder / "lex.f2e", targets, sources, arrays.forward.tolist())
    _write(folder / "lex.e2f", sources, targets, arrays.backward.tolist())
    words = lexicon.source_vocabulary
    _write(folder / "monolingual", words, words, [1.0] * len(words))


def read_lexicons(source_to_target: Path, target_to_source: Path) -> Lexicon:
    forward = {(given, word): probability for word, given, probability in read_lexicon_rows(source_to_target)}
    backward = {(word, given): probability for word, given, probability in read_lexicon_rows(target_to_source)}
    known = forward.keys() | backward.keys()
    sources, targets = (sorted({pair[side] for pair in known} - {NULL}) for side in (0, 1))
    source_ids, target_ids = ({word: n for n, word in enumerate([*words, NULL])} for words in (sources, targets))
    ordered = sorted(known, key=lambda pair: (source_ids[pair[0]], target_ids[pair[1]]))
    pairs = np.array([(source_ids[source], target_ids[target]) for source, target in ordered], np.int64).reshape(-1, 2)
    there, back = (np.array([table.get(pair, 0.0) for pair in ordered]) for table in (forward, backward))
    return Lexicon.from_pairs(sources, targets, pairs, there, back)


def read_lexicon_rows(path: Path) -> Iterator[tuple[str, str, float]]:
    for number, line in enumerate(read_lines(file_source(path)), start=1):
        if not line.strip():
            continue
        try:
            word, given, probability = split_words(line)
            if not 0 <= float(probability) <= 1:
                raise ValueError
        except ValueError:
            raise InputError(f"{path}, line {number}: expected two words and a probability from 0 to 1.") from None
        yield word, given, float(probability)


def _write(path: Path, words: Iterable[str], given: Iterable[str], probabilities: Iterable[float]) -> None:
    write_model_lines(path, map("{} {} {:.7f}".format, words, given, probabilities, strict=True))
