"""What a job came to: its segments and words by match band, as translators quote them, and its warnings."""

from collections import Counter
from collections.abc import Iterable

from tmgraft.checks.warnings import KINDS
from tmgraft.engine.translation import Translation
from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import plain_text
from tmgraft.text.spacing import UNSPACED_START

# Each band with its lowest score. A later copy of a source that has no exact match is a repetition.
EXACT, REPETITIONS = "100%", "repetitions"
BANDS = {EXACT: 100, "95-99%": 95, "85-94%": 85, "75-84%": 75, "50-74%": 50, "no match": 0}


class JobSummary:
    def __init__(self) -> None:
        self.segments, self.words, self.warnings = Counter[str](), Counter[str](), Counter[str]()
        self.unfilled = 0
        self._seen: set[int] = set()

    def add(self, sources: Iterable[Segment], translations: Iterable[Translation], min_confidence: float) -> None:
        for source, translation in zip(sources, translations, strict=True):
            if text := plain_text(source):
                band = next(name for name, lowest in BANDS.items() if translation.fms >= lowest)
                band = REPETITIONS if band != EXACT and hash(text) in self._seen else band
                self._seen.add(hash(text))
                self.segments[band] += 1
                self.words[band] += count_words(text)
                self.warnings.update({warning.kind for warning in translation.warnings})
                self.unfilled += translation.confidence < min_confidence

    def lines(self) -> list[str]:
        bands = [name for name in dict.fromkeys([EXACT, REPETITIONS, *BANDS]) if self.segments[name]]
        rows = [(name, self.segments[name], self.words[name]) for name in bands]
        rows.append(("total", self.segments.total(), self.words.total()))
        lines = [f"{'match':<12}{'segments':>9}{'words':>10}"]
        lines += [f"{name:<12}{segments:>9,}{words:>10,}" for name, segments, words in rows]
        kinds = ", ".join(f"{kind} {self.warnings[kind]:,}" for kind in KINDS if self.warnings[kind])
        lines.append(f"segments with a warning of each kind: {kinds}" if kinds else "no warnings")
        return lines + [f"left unfilled, for too little confidence: {self.unfilled:,}"] * bool(self.unfilled)


def count_words(text: str) -> int:
    """Runs between spaces that have a letter or digit. In scripts without spaces, each character counts."""
    return sum(any(map(str.isalnum, run)) for run in UNSPACED_START.sub(r" \g<0> ", text).split())
