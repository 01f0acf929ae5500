"""The settings of a pretrained model. The build reads them before it knows whether the libraries are installed."""

from dataclasses import dataclass
from importlib.util import find_spec

from tmgraft.core.errors import SettingsError

AUTO = "auto"
# The examples to train on, as token ids, and those to compare the tuned model with the published one on, as text.
TRAINING_FILE, DEV_FILE = "training.json", "dev.json"
# The libraries that each extra brings.
EXTRAS: dict[str, tuple[str, ...]] = {"llm": ("httpx",), "nmt-run": ("ctranslate2", "sentencepiece")}
EXTRAS["nmt"] = (*EXTRAS["nmt-run"], "torch", "transformers")


@dataclass(frozen=True)
class TrainingSettings:
    """`budget` counts the tokens of inputs and outputs, repeats included."""

    budget: int = 3_200_000
    epochs: int = 3
    learning_rate: float = 0.0025
    seed: int = 1


def require_extra(extra: str, purpose: str) -> None:
    if missing := [name for name in EXTRAS[extra] if find_spec(name) is None]:
        raise SettingsError(f"{purpose} needs {', '.join(missing)}. In tmgraft's folder, run: pip install '.[{extra}]'")
