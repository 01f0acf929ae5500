"""The folders of a build, from its working directory."""

import re
from pathlib import Path

from tmgraft.core.files.checksums import DIGEST_LENGTH

RESULTS = Path("results")
LOGS = Path("logs")
PUBLISHED = RESULTS / "published"
VARIANTS = RESULTS / "variants"
BASES = RESULTS / "bases"
HISTORY = RESULTS / "history.jsonl"
STATE = Path(".snakemake") / "tmgraft"
# The part of an extraction that says which of a source's translations is preferred.
PREFERENCES = "preferences"
# This file is written anew whenever a build is planned.
PLANNED = STATE / "planned"
# What planning has read of the inputs. It is kept only to save time, and `prune` deletes it.
SURVEYS, CORRECTION_COPIES = STATE / "surveys", STATE / "corrections"
# The {data} or {key} in the path of a stage's folder.
DIGESTS = re.compile(rf"[0-9a-f]{{{DIGEST_LENGTH}}}(-[0-9a-f]{{{DIGEST_LENGTH}}})?")

# The stages that the library must know by name, with the file of each that says it is finished.
EXTRACTION, SUMMARY, SEGMENTS = "extraction", "summary.json", "segments.parquet"
ENGINES, ASSEMBLED = "engines", "assembled.json"
RECORDS, VERDICT = "records", "verdict.json"
ENGINE = "engine"
# This stage serves every pair of languages.
KERNELS = "kernels"
# These stages read nothing of the memory, so their {data} is all zeros whatever it holds.
APART_FROM_MEMORY = (
    "background",
    "background_alignment",
    "background_models",
    "background_neural",
    KERNELS,
    "monolingual",
    "pretrained",
)


def stable_name(variant: str, result: str) -> str:
    """Return the path under which a result is published. Outside a sweep, the variant's name is empty."""
    return str((VARIANTS / variant if variant else RESULTS) / result)
