"""The public import path of what an engine gives back."""

from tmgraft.checks.warnings import TranslationWarning
from tmgraft.engine.translation import Explanation, Translation

__all__ = ["Explanation", "Translation", "TranslationWarning"]
