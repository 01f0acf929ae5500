"""Open an engine's parts as the models that the modes use."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from tmgraft.drafting.models import Models
from tmgraft.drafting.weights import EngineWeights
from tmgraft.engine import format_1, loose_parts
from tmgraft.memory.examples import Examples
from tmgraft.memory.search import Memory
from tmgraft.smt.decoder.decoder import Decoder
from tmgraft.smt.decoder.request import SearchSettings
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.pack import load_table
from tmgraft.text.restore import Restorer
from tmgraft.transducers.cascade.adapt import ValueAdapter
from tmgraft.transducers.cascade.cascade import VALUES_FILE, Cascade
from tmgraft.transducers.cascade.shapes import ShapeIndex


def load_models(parts: Mapping[str, Path], settings: Mapping[str, Any]) -> Models:
    """Before tuning there is no `weights.json` among the parts, and the defaults stand in."""
    weights = EngineWeights.load(parts.get("weights.json"), "neural" in parts)
    if format_1.is_format_1(parts["text"]):
        restorer, weights = format_1.load_restorer(parts["text"]), format_1.migrate_weights(weights)
        adapter = ValueAdapter(restorer, partial(format_1.value_cascade, restorer))
    else:
        restorer = Restorer.load(parts["text"])
        adapter = ValueAdapter(restorer, partial(Cascade.load, parts["text"] / VALUES_FILE))
    shapes = None
    if "patterns" in parts:  # the hierarchical memory knows more kinds of value, such as the user's own
        cascade = Cascade.load(parts["patterns"] / "shapes" / "cascade.json")
        shapes = ShapeIndex.load(parts["patterns"] / "shapes", cascade)
        adapter = ValueAdapter(restorer, cascade.before_word_classes)
    is_loose = loose_parts.is_loose(parts["memory"])
    examples = Examples(parts["examples"])
    decoder = Decoder(
        (loose_parts.load_language_model if is_loose else LanguageModel.load)(parts["language_model"]),
        [load_table(parts[name]) for name in ("phrases", "reordered_phrases", "background_phrases") if name in parts],
        settings=SearchSettings(**settings["decoder"]),
        other_words=examples.target_vocabulary,
    )
    memory = (loose_parts.load_memory if is_loose else Memory)(parts["memory"])
    models = Models(parts, settings, memory, examples, restorer, decoder, weights, adapter, shapes)
    memory.ranking, memory.suggest = models.ranking, models.alike_in_words
    return models
