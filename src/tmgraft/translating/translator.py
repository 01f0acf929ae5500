"""The public import path of the types in `Engine.translator`'s signature."""

from tmgraft.engine.matching import KnownMatches
from tmgraft.engine.translator import SegmentTranslator

__all__ = ["KnownMatches", "SegmentTranslator"]
