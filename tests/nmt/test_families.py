"""Each family is read, tuned and converted as its own tokeniser and model class would have it."""

import json
import socket
from types import SimpleNamespace

import ctranslate2
import httpx2
import pytest
import torch
from nmt.tiny_models import m2m, marian, nllb, saved, t5

from tmgraft.core.errors import SettingsError
from tmgraft.nmt import fetch, training
from tmgraft.nmt.convert import convert_model, convert_the_better
from tmgraft.nmt.families import ModelCard, UnknownPairError
from tmgraft.nmt.fetch import NotOfferedError, fetch_model
from tmgraft.nmt.runtime import Input, PretrainedModel
from tmgraft.nmt.settings import TRAINING_FILE, TrainingSettings
from tmgraft.nmt.subwords import END, TARGET, Subwords

pytestmark = pytest.mark.slow
# No tiny model can spell Œ, … or a no-break space.
PAIRS = [("Open the file", "", "Œuvre… le\u00a0fichier"), ("Copy the X1", "Copier le * style *", "Copier le X1")]
PREFIXES = {marian: ([">>fra<<"], []), m2m: (["__en__"], ["__fr__"]), nllb: (["eng_Latn"], ["fra_Latn"]), t5: ([], [])}


@pytest.fixture(scope="module", params=PREFIXES, ids=lambda family: family.__name__)
def model(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("family")
    tokeniser = saved(request.param, folder / "own")
    card = fetch_model("", folder / "own", "en-US", "fr-CA", folder / "published")
    return SimpleNamespace(
        family=request.param, folder=folder, published=folder / "published", card=card, tokeniser=tokeniser
    )


def tuned_on(model, pairs, folder, steps=150, rate=0.1):
    texts = [[pair[side] for pair in pairs] * 3 for side in (0, 2)]
    subwords = Subwords(model.published, Subwords(model.published, model.card).with_spare_tokens(texts))
    rows = [
        (subwords.input_tokens(*pair[:2]), [*model.card.target_prefix, *subwords.split(pair[2], TARGET), END])
        for pair in pairs
    ]
    folder.mkdir(exist_ok=True)
    subwords.card.save(folder)
    (folder / TRAINING_FILE).write_text(
        json.dumps([[[subwords.ids[one] for one in side] for side in row] for row in rows])
    )
    settings = TrainingSettings(epochs=steps, learning_rate=rate)
    training.write_tuned_model(model.published, folder, settings, 1, folder / "checkpoint", folder / "tuned")
    return folder / "tuned"


def test_the_tokens_are_those_of_the_familys_own_tokeniser(model):
    assert (model.card.source_prefix, model.card.target_prefix) == PREFIXES[model.family]
    assert model.card.licence == "cc-by-4.0"
    subwords, start = Subwords(model.published, model.card), ">>fra<< " if model.family is marian else model.card.task
    wanted = model.tokeniser(start + "Open the hidden file.", text_target="Ouvrir le fichier masqué.")
    target = [*model.card.target_prefix, *subwords.split("Ouvrir le fichier masqué.", TARGET), END]
    assert [subwords.ids[one] for one in subwords.input_tokens("Open the hidden file.")] == wanted["input_ids"]
    assert [subwords.ids[one] for one in target] == wanted["labels"]


def test_the_converted_model_and_the_training_loss_agree_with_transformers(model, tmp_path):
    convert_model(model.published, tmp_path / "converted")
    converted, network = PretrainedModel(tmp_path / "converted"), training.load_model(model.published)
    # How much 8-bit arithmetic rounds depends on the processor, so only the weights are left in 8 bits.
    converted._translator = ctranslate2.Translator(str(tmp_path / "converted"), compute_type="float32")
    subwords, prefix = converted.subwords, model.card.target_prefix
    sides = subwords.input_tokens("Open the file"), [*prefix, *subwords.split("Ouvrir le fichier", TARGET), END]
    row = [[subwords.ids[one] for one in side] for side in sides]
    with torch.no_grad():
        logits = network(input_ids=torch.tensor(row[:1]), labels=torch.tensor(row[1:])).logits[0]
        loss = training._SampledLoss(network, [row], torch.device("cpu"))([row], torch.Generator())
    wanted = logits.log_softmax(-1)[range(len(row[1])), row[1]]
    (found,) = converted.score([Input("Open the file")], ["Ouvrir le fichier"])
    assert [score for _, score in found] == pytest.approx(wanted[len(prefix) :].tolist(), abs=0.15)
    assert float(loss) == pytest.approx(-float(wanted.mean()), abs=1e-3)


def test_tuning_teaches_characters_that_the_vocabulary_lacks(model, tmp_path):
    convert_the_better(model.published, tuned_on(model, PAIRS, tmp_path), PAIRS, tmp_path / "converted")
    found = PretrainedModel(tmp_path / "converted").translate([Input(*pair[:2]) for pair in PAIRS], 2)
    assert [own[0].text for own in found] == [pair[2] for pair in PAIRS]


def test_a_pair_that_the_model_does_not_know_is_refused(model, tmp_path):
    with pytest.raises(UnknownPairError, match="does not translate (into|en to) tlh"):
        fetch_model("", model.folder / "own", "en", "tlh", tmp_path / "fetched")
    assert not list(tmp_path.rglob("*.safetensors"))


@pytest.mark.parametrize("model", [t5], indirect=True)
def test_the_published_model_is_kept_if_tuning_made_it_worse(model, tmp_path, caplog):
    convert_model(tuned_on(model, PAIRS[1:], tmp_path / "first"), tmp_path / "good")
    model.card.save(good := tmp_path / "first" / "tuned")
    bad = tuned_on(model, [("Copy the X1", "", "vide vide")], tmp_path / "second")
    convert_the_better(good, bad, PAIRS[1:], tmp_path / "converted")
    assert "that is worse" in caplog.text and not ModelCard.load(tmp_path / "converted").is_tuned
    assert (tmp_path / "converted/model.bin").read_bytes() == (tmp_path / "good/model.bin").read_bytes()


@pytest.mark.parametrize("model", [t5], indirect=True)
def test_training_that_is_resumed_ends_with_the_same_weights(model, tmp_path, monkeypatch, caplog):
    whole = tuned_on(model, PAIRS, tmp_path / "whole", steps=8)
    monkeypatch.setattr(training, "FIRST_CHECKPOINT", 0)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(training.logger, "info", lambda _, step, *rest: 1 / (step - 5))
        tuned_on(model, PAIRS, tmp_path / "parts", steps=8)
    resumed = tuned_on(model, PAIRS, tmp_path / "parts", steps=8)
    assert "resuming from the checkpoint at step 4" in caplog.text
    assert (resumed / "model.safetensors").read_bytes() == (whole / "model.safetensors").read_bytes()


def test_a_marian_model_of_one_pair_needs_no_token_and_refuses_other_pairs(tmp_path):
    saved(marian, tmp_path / "own", targets=(), languages=("en", "fr"))
    assert fetch_model("", tmp_path / "own", "en", "fr", tmp_path / "a").source_prefix == []
    with pytest.raises(UnknownPairError, match="does not translate from de, only from en"):
        fetch_model("", tmp_path / "own", "de", "fr", tmp_path / "b")


def test_nllb_gets_the_token_of_the_languages_script(tmp_path):
    saved(nllb, tmp_path / "own")
    wanted = {"zh": "zho_Hans", "zh-TW": "zho_Hant", "pt-BR": "por_Latn", "ar": "arb_Arab", "nb": "nob_Latn"}
    assert {
        code: fetch_model("", tmp_path / "own", "en", code, tmp_path / code).target_prefix[0] for code in wanted
    } == wanted


@pytest.mark.parametrize(
    ("config", "cause"), [(None, "no model in the format"), ({"model_type": "llama"}, "of the type 'llama'")]
)
def test_a_folder_that_is_no_translation_model_is_refused(tmp_path, config, cause):
    for name in ("config.json", "tokenizer.json", "model.safetensors") if config else ():
        (tmp_path / name).write_text(json.dumps(config))
    with pytest.raises(SettingsError, match=cause):
        fetch_model("", tmp_path, "en", "fr", tmp_path / "fetched")


def test_auto_takes_the_first_model_that_is_offered(tmp_path, monkeypatch):
    def from_hub(name, *_):
        if "m2m" not in name:
            raise NotOfferedError(f"There is no {name}.")
        return ModelCard(name, "mit")

    monkeypatch.setattr(fetch, "_from_hub", from_hub)
    assert next(fetch.candidates("en-GB", "pt-BR")) == "Helsinki-NLP/opus-mt-en-pt"
    assert fetch_model("auto", None, "en", "ja", tmp_path / "fetched").name == "facebook/m2m100_418M"


def test_a_mirrors_endless_timeout_does_not_break_a_new_connection(monkeypatch):
    monkeypatch.setattr(fetch.hub.constants, "HF_HUB_ETAG_TIMEOUT", 1_500_000_000)
    fetch.limit_timeouts()
    with socket.create_server(("127.0.0.1", 0)) as mirror, pytest.raises(httpx2.ReadTimeout):
        timeout = httpx2.Timeout(0.05, connect=fetch.hub.constants.HF_HUB_ETAG_TIMEOUT)
        httpx2.head(f"http://localhost:{mirror.getsockname()[1]}/", timeout=timeout, trust_env=False)
