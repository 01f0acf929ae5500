"""The folders of a build, from its working directory."""

from pathlib import Path

RESULTS = Path("results")
LOGS = Path("logs")
PUBLISHED = RESULTS / "published"
VARIANTS = RESULTS / "variants"
BASES = RESULTS / "bases"
STATE = Path(".snakemake") / "tmgraft"

# The two stages that the library must know by name, with the file of each that says it is finished.
EXTRACTION, SUMMARY = "extraction", "summary.json"
ENGINES, ASSEMBLED = "engines", "assembled.json"
ENGINE = "engine"
# These stages read nothing of the memory, so their {data} is all zeros whatever it holds.
APART_FROM_MEMORY = (
    "background",
    "background_alignment",
    "background_models",
    "background_neural",
    "monolingual",
    "pretrained",
)
