"""Read and write the `moses.ini` of a standard phrase-based model, and Moses's n-best lines."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tmgraft.core.errors import InputError
from tmgraft.formats.models.text_files import read_model_lines, write_model_lines
from tmgraft.smt.decoder.features import MOSES_WEIGHTS, Weights
from tmgraft.smt.decoder.request import SearchSettings

NAMES = list(MOSES_WEIGHTS)
# Each kind of Moses feature that we implement: its usual name and our names for its values, in n-best order.
FEATURES = {
    "LexicalReordering": ("LexicalReordering0", NAMES[2:8]),
    "Distortion": ("Distortion0", ["distortion"]),
    "KENLM": ("LM0", ["language_model"]),
    "WordPenalty": ("WordPenalty0", ["word_penalty"]),
    "PhrasePenalty": ("PhrasePenalty0", ["phrase_penalty"]),
    "PhraseDictionaryMemory": ("TranslationModel0", NAMES[8:12]),
    "UnknownWordPenalty": ("UnknownWordPenalty0", ["unknown_word"]),
}
REORDERING_TYPE = "wbe-msd-bidirectional-fe-allff"
PHRASE_FILE, REORDERING_FILE, LANGUAGE_MODEL_FILE = "phrase-table.gz", "reordering-table.gz", "lm.arpa.gz"
SECOND_PHRASE_FILE, SHARED_REORDERING_FILE = "phrase-table.reordered.gz", "reordering-table.both.gz"
# About as thorough as Moses's default search.
THOROUGH = SearchSettings(pop_limit=2000, beam_width=9.0)


class MosesSetup(NamedTuple):
    """`labels` gives the file's name for each kind of feature that it uses."""

    phrases: Path
    reordering: Path | None
    language_model: Path
    weights: Weights
    settings: SearchSettings
    labels: dict[str, str]
    drops_unknown: bool = False

    def nbest_line(self, number: int, words: Sequence[str], features: Sequence[float], score: float) -> str:
        values = dict(zip(NAMES, features, strict=True))
        groups = [
            f"{self.labels[kind]}= " + " ".join(f"{values[name] + 0:g}" for name in names)
            for kind, (_, names) in FEATURES.items()
            if kind in self.labels and kind != "UnknownWordPenalty"
        ]
        return f"{number} ||| {''.join(word + ' ' for word in words)} ||| {' '.join(groups)} ||| {score:g}"


def read_moses_ini(path: Path) -> MosesSetup:
    """Relative paths are taken from the file's own folder."""
    sections = _read_sections(path)
    features: dict[str, dict[str, str]] = {}
    for line in sections.get("feature", []):
        kind, *pairs = line.split()
        if kind not in FEATURES or kind in features:
            raise InputError(f"{path}: cannot use the feature `{line}`. Supported, once each: {', '.join(FEATURES)}.")
        features[kind] = {"name": f"{kind}0"} | dict(pair.partition("=")[::2] for pair in pairs)
    if features.get("LexicalReordering", {}).get("type", REORDERING_TYPE) != REORDERING_TYPE:
        raise InputError(f"{path}: the only reordering type supported is {REORDERING_TYPE}.")

    def file_of(kind: str) -> Path:
        if "path" not in features.get(kind, {}):
            raise InputError(f"{path}: the [feature] section needs a line `{kind} path=...`.")
        file = path.parent / features[kind]["path"]
        return file if file.exists() or file.suffix == ".gz" else file.with_name(file.name + ".gz")

    given = {label.strip(): values for label, _, values in (line.partition("=") for line in sections.get("weight", []))}
    weights = dict.fromkeys(NAMES, 0.0)
    for kind, fields in features.items():
        names = FEATURES[kind][1]
        try:
            values = given.get(fields["name"], "1" if kind == "UnknownWordPenalty" else "")
            weights.update(zip(names, map(float, values.split()), strict=True))
        except ValueError:
            raise InputError(f"{path}: [weight] needs {len(names)} number(s) for {fields['name']}.") from None
    phrases, language_model = file_of("PhraseDictionaryMemory"), file_of("KENLM")
    try:
        settings = SearchSettings(
            max(1, int(sections.get("cube-pruning-pop-limit", [str(THOROUGH.pop_limit)])[0])),
            THOROUGH.beam_width,
            int(sections.get("distortion-limit", ["-1"])[0]),
            int(features["PhraseDictionaryMemory"].get("table-limit", THOROUGH.table_limit)),
        )
    except ValueError, IndexError:
        raise InputError(f"{path}: the distortion, pop and table limits must each be a whole number.") from None
    reordering = file_of("LexicalReordering") if "LexicalReordering" in features else None
    labels = {kind: fields["name"] for kind, fields in features.items()}
    # A switch is on if its section is there, unless that says otherwise.
    drops_unknown = "drop-unknown" in sections and not {*sections["drop-unknown"][:1]} & {"0", "false", "no", "n"}
    return MosesSetup(phrases, reordering, language_model, weights, settings, labels, drops_unknown)


def write_moses_ini(
    path: Path, weights: Weights, order: int, settings: SearchSettings, both_tables: bool = False
) -> None:
    """Name the model files that lie beside `path`; Moses must run in that folder."""
    factors, reordering = "input-factor=0 output-factor=0", SHARED_REORDERING_FILE if both_tables else REORDERING_FILE
    table = f" num-features=4 {factors} table-limit={settings.table_limit} path="
    details = {
        "LexicalReordering0": f" num-features=6 type={REORDERING_TYPE} {factors} path={reordering}",
        "LM0": f" factor=0 order={order} path={LANGUAGE_MODEL_FILE}",
        "TranslationModel0": table + PHRASE_FILE,
        "TranslationModel1": table + SECOND_PHRASE_FILE,
    }
    features = [(kind, label, names) for kind, (label, names) in FEATURES.items()]
    features += [("PhraseDictionaryMemory", "TranslationModel1", NAMES[8:12])] if both_tables else []
    lines = ["[input-factors]", "0", "", "[mapping]", "0 T 0", *(["1 T 1"] if both_tables else []), ""]
    lines += ["[distortion-limit]", str(settings.distortion_limit), "", "[feature]"]
    lines += [f"{kind} name={label}{details.get(label, '')}" for kind, label, _ in features]
    lines += ["", "[weight]"]
    lines += [f"{label}= " + " ".join(str(weights[name]) for name in names) for _, label, names in features]
    write_model_lines(path, lines)


def _read_sections(path: Path) -> dict[str, list[str]]:
    sections: dict[str, list[str]] = {}
    lines: list[str] = []
    for _, line in read_model_lines(path):
        if line.startswith("[") and line.endswith("]"):
            lines = sections.setdefault(line[1:-1], [])
        elif line and not line.startswith("#"):
            lines.append(line)
    return sections
