"""From a mode's name to its code, which is imported on first use."""

from tmgraft.modes.interface import Mode
from tmgraft.modes.models import Models


def load_mode(name: str, models: Models) -> Mode:
    match name:
        case "tm":
            from tmgraft.modes.tm import MatchMode

            return MatchMode(models)
        case "direct":
            from tmgraft.modes.direct import DirectMode

            return DirectMode(models)
        case "xml":
            from tmgraft.modes.xml.mode import XmlMode

            return XmlMode(models)
        case "hybrid":
            from tmgraft.modes.hybrid.mode import HybridMode

            return HybridMode(models)
        case "stsg":
            from tmgraft.modes.stsg.mode import GrammarMode

            return GrammarMode(models)
        case "patterns":
            from tmgraft.modes.patterns.mode import PatternMode

            return PatternMode(models)
    raise KeyError(name)
