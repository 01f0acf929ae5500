"""The settings of a pretrained model. The build reads them before it knows whether the libraries are installed."""

from dataclasses import dataclass
from importlib.util import find_spec

from tmgraft.core.errors import SettingsError

AUTO = "auto"
# The libraries that each extra brings.
EXTRAS: dict[str, tuple[str, ...]] = {"nmt-run": ("ctranslate2", "sentencepiece")}
EXTRAS["nmt"] = (*EXTRAS["nmt-run"], "torch", "transformers")


@dataclass(frozen=True)
class TrainingSettings:
    """`budget` counts the tokens of inputs and outputs, repeats included."""

    budget: int = 2_400_000
    epochs: int = 3
    learning_rate: float = 0.003
    seed: int = 1


def require_extra(extra: str, purpose: str) -> None:
    if missing := [name for name in EXTRAS[extra] if find_spec(name) is None]:
        raise SettingsError(f"{purpose} needs {', '.join(missing)}. In tmgraft's folder, run: pip install '.[{extra}]'")
