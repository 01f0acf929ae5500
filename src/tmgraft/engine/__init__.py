"""An engine: its folder and manifest, loading, the steps of translating, confidence and tuning."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tmgraft.engine.engine import Engine

__all__ = ["Engine"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that reading a manifest loads no kernel.
    if name == "Engine":
        from tmgraft.engine.engine import Engine

        return Engine
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
