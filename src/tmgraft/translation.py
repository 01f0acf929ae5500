"""The public import path of what an engine gives back."""

from tmgraft.engine.translation import Explanation, Translation

__all__ = ["Explanation", "Translation"]
