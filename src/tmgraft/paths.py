"""Where the workflow, configuration and resources are, in a checkout and in an installed wheel."""

from pathlib import Path

CORRECTIONS_FILE = "corrections.jsonl"


def project_root() -> Path:
    """The folder that holds `Snakefile`, `config/`, `workflow/` and `resources/`."""
    package = Path(__file__).resolve().parent
    installed = package / "project"
    return installed if installed.is_dir() else package.parent.parent


def resource(*parts: str) -> Path:
    """A file or folder under `resources/`."""
    return project_root().joinpath("resources", *parts)
