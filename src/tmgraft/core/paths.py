"""Where the code, workflow, configuration and resources are, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
CORRECTIONS_FILE = "corrections.jsonl"


def project_root() -> Path:
    """The folder that holds `Snakefile`, `config/`, `workflow/` and `resources/`."""
    installed = PACKAGE / "pipeline"
    return installed if installed.is_dir() else PACKAGE.parent.parent


def resource(*parts: str) -> Path:
    """A file or folder under `resources/`. Write the first part as a literal, for `provenance.py` to find."""
    return project_root().joinpath("resources", *parts)
