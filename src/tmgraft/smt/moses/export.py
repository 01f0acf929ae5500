"""An engine's models as a folder in which stock Moses runs."""

from collections.abc import Sequence
from pathlib import Path

from tmgraft.formats.models.text_files import read_model_lines, write_model_lines
from tmgraft.smt.decoder.features import Weights
from tmgraft.smt.decoder.moses_ini import (
    LANGUAGE_MODEL_FILE,
    PHRASE_FILE,
    REORDERING_FILE,
    SECOND_PHRASE_FILE,
    SHARED_REORDERING_FILE,
    write_moses_ini,
)
from tmgraft.smt.decoder.request import SearchSettings
from tmgraft.smt.language_model.arpa import write_arpa
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.moses_text import SEPARATOR, write_moses_tables
from tmgraft.smt.phrases.table import PhraseTable

DIRECT_INI, XML_INI = "moses.ini", "moses.xml.ini"


def export_models(
    folder: Path, language_model: LanguageModel, tables: Sequence[PhraseTable], weights: Weights, search: SearchSettings
) -> None:
    """`moses.ini` is mode `direct`. `moses.xml.ini` adds the second table, which was trained on reordered text."""
    folder.mkdir(parents=True, exist_ok=True)
    write_arpa(folder / LANGUAGE_MODEL_FILE, language_model)
    write_moses_tables(tables[0], folder / PHRASE_FILE, folder / REORDERING_FILE)
    write_moses_tables(tables[1], folder / SECOND_PHRASE_FILE, folder / SHARED_REORDERING_FILE)
    # Moses looks a pair's reordering up in one table. Where both of ours have the pair, the first prevails.
    lines = (line for name in (SHARED_REORDERING_FILE, REORDERING_FILE) for _, line in read_model_lines(folder / name))
    by_pair = {line.rpartition(SEPARATOR)[0]: line for line in lines}
    write_model_lines(folder / SHARED_REORDERING_FILE, sorted(by_pair.values()))
    write_moses_ini(folder / XML_INI, weights, language_model.order, search, both_tables=True)
    write_moses_ini(folder / DIRECT_INI, weights, language_model.order, search)
