"""Which kernels this process has loaded. Every job asks, so this module imports nothing."""

from typing import Any

# Each one's `module:name` and signature, in the order of first use.
loaded_versions: list[tuple[str, tuple[Any, ...]]] = []
