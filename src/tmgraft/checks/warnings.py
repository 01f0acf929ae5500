"""What a translation tells its reviewer."""

from typing import Any, NamedTuple


class TranslationWarning(NamedTuple):
    """`start` and `stop` index the translation's `text`, where the warning is about a part of it."""

    kind: str
    message: str
    start: int | None = None
    stop: int | None = None

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}
