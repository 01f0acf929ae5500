"""Errors that a user can put right. The command line prints them as one message, without a traceback."""


class TmgraftError(Exception):
    """A problem with the user's files or settings. The message names the file, the place and the remedy."""


class InputError(TmgraftError):
    """An input file cannot be read as what it should be."""


class SettingsError(TmgraftError):
    """A setting or argument is unknown, out of range or at odds with another."""


class StoreError(TmgraftError):
    """The shared database cannot be reached or used."""


class EngineError(TmgraftError):
    """An engine folder is missing, damaged or of an unknown format version."""
