"""Bring a pretrained model's files into a build, from the Hugging Face hub or from a folder."""

import logging
import re
import shutil
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from pathlib import Path

import huggingface_hub as hub
from huggingface_hub.errors import HfHubHTTPError, HFValidationError
from transformers import AutoTokenizer

from tmgraft.core.errors import SettingsError, TmgraftError
from tmgraft.core.languages import primary_language
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.nmt.families import ModelCard, UnknownPairError, family_of, for_languages
from tmgraft.nmt.settings import AUTO
from tmgraft.nmt.subwords import TOKENISER_FILES, VOCABULARY_FILE

SMALL_FILES = ("config.json", "tokenizer_config.json", "special_tokens_map.json", "added_tokens.json", "vocab.json")
# The first kind of weights that a model has is taken.
WEIGHTS = (
    re.compile(r"model(-\d+-of-\d+)?\.safetensors(\.index\.json)?"),
    re.compile(r"pytorch_model(-\d+-of-\d+)?\.bin(\.index\.json)?"),
)
NOT_OFFERED = (401, 403, 404)
NO_LICENCE = "not stated"
LONGEST_TIMEOUT = 24 * 60 * 60
logger = logging.getLogger(__name__)


class NotOfferedError(SettingsError):
    """The hub has no such model for this user."""


def candidates(source: str, target: str) -> Iterator[str]:
    """Yield the models that `auto` tries. NLLB is not among them, since its licence forbids commercial use.

    A model of one pair comes first: it is small enough to fine-tune on a laptop, and usually better than M2M-100.
    """
    pair = f"{primary_language(source)}-{primary_language(target)}"
    yield from (f"Helsinki-NLP/opus-mt-{pair}", f"Helsinki-NLP/opus-mt-tc-big-{pair}")
    yield from ("facebook/m2m100_418M", "google-t5/t5-small")


def fetch_model(name: str, local: Path | None, source: str, target: str, folder: Path) -> ModelCard:
    """Fill `folder` with the model's files, its vocabulary and its card. `local` is the user's folder, if any."""
    if local:
        names = [path.name for path in local.iterdir()]
        return _take(ModelCard(local.name, _licence_in(local)), names, local.joinpath, source, target, folder)
    if name != AUTO:
        return _from_hub(name, source, target, folder)
    reasons = []
    for candidate in candidates(source, target):
        try:
            return _from_hub(candidate, source, target, folder)
        except (NotOfferedError, UnknownPairError) as error:
            reasons.append(str(error).partition(". ")[0].rstrip("."))
            logger.warning("passing over a model: %s", reasons[-1])
            shutil.rmtree(folder, ignore_errors=True)
    raise UnknownPairError(f"No model was found for {source} to {target}: {'; '.join(reasons)}. Name one with --nmt.")


def limit_timeouts() -> None:
    """Some mirrors ask for a timeout of decades, which overflows when the hub's client waits for a new connection."""
    for name in ("HF_HUB_ETAG_TIMEOUT", "HF_HUB_DOWNLOAD_TIMEOUT"):
        setattr(hub.constants, name, min(getattr(hub.constants, name), LONGEST_TIMEOUT))


def _from_hub(name: str, source: str, target: str, folder: Path) -> ModelCard:
    limit_timeouts()
    repository, _, revision = name.partition("@")
    try:
        about = hub.model_info(repository, revision=revision or None)
    except HFValidationError:
        raise NotOfferedError(f"{name} is neither a folder nor a name such as google-t5/t5-small.") from None
    except Exception as error:  # the hub's client raises the errors of whichever HTTP library it is built on
        if isinstance(error, HfHubHTTPError) and error.response.status_code in NOT_OFFERED:
            raise NotOfferedError(
                f"The Hugging Face hub does not offer {name}. Check the name, or set HF_TOKEN if it is private."
            ) from None
        raise TmgraftError(
            f"The Hugging Face hub cannot be reached for {name} ({type(error).__name__}). "
            "Download the model elsewhere, and give --nmt its folder."
        ) from error
    card = ModelCard(f"{repository}@{about.sha}", str(about.card_data and about.card_data.license or NO_LICENCE))
    names = [one.rfilename for one in about.siblings or ()]
    return _take(
        card,
        names,
        lambda file: Path(hub.hf_hub_download(repository, file, revision=about.sha)),
        source,
        target,
        folder,
    )


def _take(
    card: ModelCard, names: Collection[str], get: Callable[[str], Path], source: str, target: str, folder: Path
) -> ModelCard:
    """The weights come last, so that a wrong pair of languages is refused before they are downloaded."""
    weights = next(filter(None, (list(filter(kind.fullmatch, names)) for kind in WEIGHTS)), [])
    if "config.json" not in names or not weights or set(TOKENISER_FILES).isdisjoint(names):
        raise SettingsError(
            f"{card.name} is no model in the format of Transformers, which has config.json, weights and a tokeniser."
        )
    folder.mkdir(parents=True)
    for name in (name for name in (*SMALL_FILES, *TOKENISER_FILES) if name in names):
        shutil.copyfile(get(name), folder / name)
    family_of(load_json(folder / "config.json"), card.name)
    tokeniser = AutoTokenizer.from_pretrained(folder)
    vocabulary = tokeniser.get_vocab() | getattr(tokeniser, "lang_token_to_id", {})
    card = for_languages(card, folder, vocabulary, source, target)
    for name in weights:
        logger.info("fetching %s", name)
        shutil.copyfile(get(name), folder / name)
    save_json(folder / VOCABULARY_FILE, vocabulary)
    card.save(folder)
    logger.warning("the pretrained model is %s, and its licence is %s", card.name, card.licence)
    return card


def _licence_in(folder: Path) -> str:
    with suppress(OSError, ValueError):
        return str((hub.metadata_load(folder / "README.md") or {}).get("license") or NO_LICENCE)
    return NO_LICENCE
