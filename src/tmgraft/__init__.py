"""Turn a translation memory into a translation engine and a parallel treebank.

`Engine.load(DIR).translate(segments)` is the Python interface. All other modules are internal.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tmgraft.engine.engine import Engine

__all__ = ["Engine"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that commands which need no engine start quickly.
    if name == "Engine":
        from tmgraft.engine.engine import Engine

        return Engine
    raise AttributeError(f"module 'tmgraft' has no attribute {name!r}")
