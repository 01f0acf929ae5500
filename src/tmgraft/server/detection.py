"""Tell which of the served languages a text is in, by the words that the engines have seen."""

import math
from collections.abc import Sequence
from typing import Any

from tmgraft.core.languages import primary_language
from tmgraft.engine.engine import Engine
from tmgraft.formats.segment import Segment

# The probability of a word that a language's memory lacks, and how many characters are enough to tell.
UNSEEN, ENOUGH = 1e-7, 2000


def detect_language(engines: Sequence[Engine], texts: Sequence[str]) -> list[dict[str, Any]]:
    """Each language with a confidence from 0 to 100, the likeliest first. Words that none has lower them all."""
    text, scores, known = Segment(" ".join(texts)[:ENOUGH]), dict[str, float](), dict[str, float]()
    for engine in engines:
        model, restorer = engine.models.checker.model, engine.models.restorer
        for vocabulary, preparer in ((model.source, restorer.source), (model.target, restorer.target)):
            counts = [vocabulary.frequency(word) for word in preparer.prepare(text).words if word[0].isalpha()] or [0]
            total, language = int(vocabulary.counts.sum()), primary_language(preparer.language)
            score = sum(math.log(count / total + UNSEEN) for count in counts) / len(counts)
            if score > scores.get(language, -math.inf):
                scores[language], known[language] = score, sum(map(bool, counts)) / len(counts)
    total_weight = sum(map(math.exp, scores.values()))
    return [
        {
            "confidence": round(100 * known[language] * math.exp(scores[language]) / total_weight, 1),
            "language": language,
        }
        for language in sorted(scores, key=lambda language: -scores[language])
    ]
