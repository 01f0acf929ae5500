"""The folders of a build, from its working directory."""

from pathlib import Path

RESULTS = Path("results")
LOGS = Path("logs")
PUBLISHED = RESULTS / "published"
VARIANTS = RESULTS / "variants"
BASES = RESULTS / "bases"
STATE = Path(".snakemake") / "tmgraft"
