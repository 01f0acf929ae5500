"""The `patterns/` folder of an engine."""

from dataclasses import dataclass
from pathlib import Path

from tmgraft.formats.arrays import load_json, save_json
from tmgraft.smt.phrases.pack import load_table
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.transducers.cascade.cascade import Cascade


@dataclass(frozen=True)
class PatternModel:
    """`fragments` has the compound fragments. `segments` has each whole segment, both as it is and labelled."""

    cascade: Cascade
    fragments: PhraseTable
    segments: PhraseTable
    fillers: tuple[str, ...]

    @classmethod
    def load(cls, folder: Path) -> PatternModel:
        tables = load_table(folder / "fragments"), load_table(folder / "segments")
        return cls(Cascade.load(folder / "cascade.json"), *tables, tuple(load_json(folder / "fillers.json")))

    def save(self, folder: Path) -> None:
        self.cascade.save(folder / "cascade.json")
        self.fragments.save(folder / "fragments")
        self.segments.save(folder / "segments")
        save_json(folder / "fillers.json", self.fillers)
