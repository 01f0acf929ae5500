"""The public import path of the errors."""

from tmgraft.core.errors import EngineError, InputError, SettingsError, StoreError, TmgraftError

__all__ = ["EngineError", "InputError", "SettingsError", "StoreError", "TmgraftError"]
