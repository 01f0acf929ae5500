"""Convert a model for CTranslate2, and keep the published one if fine-tuning has made it worse."""

import logging
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ctranslate2.converters import TransformersConverter
from sacrebleu import corpus_chrf

from tmgraft.formats.arrays import load_json
from tmgraft.nmt.families import CARD_FILE
from tmgraft.nmt.runtime import Input, PretrainedModel
from tmgraft.nmt.subwords import TOKENISER_FILES, VOCABULARY_FILE

logger = logging.getLogger(__name__)


class _Converter(TransformersConverter):
    """M2M-100's tokeniser leaves its language tokens out of the vocabulary that it reports, so ours is given."""

    def load_tokenizer(self, tokenizer_class: Any, model_name_or_path: str, **options: Any) -> Any:
        tokeniser = super().load_tokenizer(tokenizer_class, model_name_or_path, **options)
        tokeniser.get_vocab = lambda: load_json(Path(model_name_or_path, VOCABULARY_FILE))
        return tokeniser


def convert_model(model: Path, folder: Path) -> None:
    """Write all that translating needs, with the weights as 8-bit integers."""
    _Converter(str(model)).convert(str(folder), quantization="int8")
    spelling = [name for name in TOKENISER_FILES[:-1] if (model / name).exists()] or TOKENISER_FILES[-1:]
    for name in (CARD_FILE, VOCABULARY_FILE, *spelling):
        shutil.copyfile(model / name, folder / name)


def convert_the_better(published: Path, tuned: Path, dev: Sequence[Sequence[str]], folder: Path) -> None:
    """`dev` has the source, match and translation of some segments that the model was not tuned on."""
    convert_model(tuned, folder)
    if not dev:
        logger.warning("there is no dev set, so the fine-tuned model is kept untested")
        return
    with tempfile.TemporaryDirectory(dir=folder.parent) as name:
        convert_model(published, other := Path(name, "published"))
        before, after = _chrf(other, dev), _chrf(folder, dev)
        logger.warning("fine-tuning took chrF on %d dev segments from %.1f to %.1f", len(dev), before, after)
        if after < before:
            logger.warning("that is worse, so the engine gets the model as it was published")
            shutil.rmtree(folder)
            other.rename(folder)


def _chrf(folder: Path, dev: Sequence[Sequence[str]]) -> float:
    found = PretrainedModel(folder).translate([Input(source, match) for source, match, _ in dev], 1)
    return float(corpus_chrf([one[0].text if one else "" for one in found], [[row[2] for row in dev]]).score)
