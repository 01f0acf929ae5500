"""What every route shares: the current engine, and a bounded queue of work for it."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from pathlib import Path
from threading import Thread
from typing import TypeVar

from tmgraft.core.errors import TmgraftError
from tmgraft.core.languages import closeness
from tmgraft.core.parallel import available_cores
from tmgraft.engine.engine import Engine
from tmgraft.engine.manifest import find_engine
from tmgraft.engine.translation import Translation
from tmgraft.formats.hints import Hints
from tmgraft.formats.segment import Segment

LARGEST_BODY, LARGEST_REQUEST_LINE = 10_000_000, 1_000_000
MOST_SEGMENTS, LONGEST_SEGMENT, MOST_CHARACTERS = 5000, 20_000, 500_000
LONGEST_QUEUE = 64
POLL_SECONDS = 1.0

Result = TypeVar("Result")
logger = logging.getLogger(__name__)


class RefusedError(Exception):
    """A request that gets an error answer, in the form of whichever protocol it came by."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


class Service:
    """A rebuilt engine is loaded beside the old one, which answers until the new one is ready."""

    def __init__(self, path: Path, cores: int | None = None, database: bool = False) -> None:
        self._path, self._database = path, database
        self._workers = ThreadPoolExecutor(max(cores or available_cores(), 2))
        self.waiting = 0
        self.engine = self._load()
        Thread(target=self._watch, daemon=True).start()

    async def run(self, work: Callable[[Engine], Result]) -> Result:
        if self.waiting >= LONGEST_QUEUE:
            raise RefusedError(
                HTTPStatus.TOO_MANY_REQUESTS, f"{LONGEST_QUEUE} requests are waiting. Try again shortly."
            )
        self.waiting += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._workers, work, self.engine)
        finally:
            self.waiting -= 1

    async def translate(
        self,
        segments: Sequence[Segment],
        mode: str | None = None,
        glossary: Sequence[tuple[str, str]] = (),
        syntax: Sequence[str] = (),
        hints: Sequence[Hints] | None = None,
    ) -> list[Translation]:
        check_size([segment.text for segment in segments])
        return await self.run(
            lambda engine: engine.translate(segments, mode, glossary, threads=1, syntax=syntax, hints=hints)
        )

    async def translate_texts(self, texts: Sequence[str], source: str, target: str) -> list[str]:
        """For the CAT protocols, which name the languages and have no room for an error beside a translation."""
        ours = self.engine.source_language, self.engine.target_language
        if not (source == "auto" or closeness(source, ours[0])) or not closeness(target, ours[1]):
            raise RefusedError(HTTPStatus.BAD_REQUEST, f"This server translates only from {ours[0]} to {ours[1]}.")
        translations = await self.translate([Segment(text) for text in texts])
        if refused := [warning for one in translations for warning in one.warnings if warning.kind == "limit"]:
            raise RefusedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, refused[0].message)
        if any(translation.error for translation in translations):
            raise RefusedError(HTTPStatus.INTERNAL_SERVER_ERROR, "The engine could not translate this text.")
        return [translation.translation for translation in translations]

    def _load(self) -> Engine:
        engine = Engine.load(self._path, database=self._database)
        engine.warm_up()
        return engine

    def _watch(self) -> None:
        complaint = ""
        while True:
            time.sleep(POLL_SECONDS)
            try:
                if find_engine(self._path) != self.engine.folder:
                    self.engine = self._load()
                    logger.warning("now serving the rebuilt engine")
            except (TmgraftError, OSError) as error:
                if str(error) != complaint:
                    logger.warning("keeping the engine that is loaded: %s", error)
                complaint = str(error)


def check_size(texts: Sequence[str]) -> None:
    lengths = list(map(len, texts))
    if len(texts) > MOST_SEGMENTS or sum(lengths) > MOST_CHARACTERS or max(lengths, default=0) > LONGEST_SEGMENT:
        raise RefusedError(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"A request may hold {MOST_SEGMENTS:,} segments of up to {LONGEST_SEGMENT:,} characters, and "
            f"{MOST_CHARACTERS:,} characters in all. Use `tmgraft translate` for more.",
        )
    try:
        "".join(texts).encode()
    except UnicodeEncodeError:
        raise RefusedError(HTTPStatus.BAD_REQUEST, "The text holds half of a surrogate pair.") from None
