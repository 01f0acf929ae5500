"""The part `word_forms` of an engine."""

from dataclasses import asdict, dataclass
from pathlib import Path

from tmgraft.formats.arrays import load_json, save_json
from tmgraft.formats.models.corpus import Corpus
from tmgraft.smt.lexicon import Lexicon
from tmgraft.smt.word_forms.endings import Swaps, learn_swaps
from tmgraft.smt.word_forms.merging import Merging, learn_merging

FILE = "word_forms.json"


@dataclass(frozen=True)
class WordForms:
    swaps: Swaps | None
    merging: Merging | None

    @classmethod
    def learn(cls, aligned: Corpus) -> "WordForms":
        return cls(learn_swaps(Lexicon.count(aligned)), learn_merging(aligned))

    @classmethod
    def load(cls, folder: Path) -> "WordForms":
        record = load_json(folder / FILE)
        return cls(record["swaps"], record["merging"] and Merging(**record["merging"]))

    def save(self, folder: Path) -> None:
        save_json(folder / FILE, asdict(self))
