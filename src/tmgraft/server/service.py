"""What every route shares: the current engines, and a bounded queue of work for them."""

import asyncio
import logging
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http import HTTPStatus
from pathlib import Path
from threading import Thread
from typing import Any, Literal, get_args
from weakref import WeakKeyDictionary

from tmgraft.core.errors import SettingsError, TmgraftError
from tmgraft.core.languages import closeness
from tmgraft.core.parallel import available_cores
from tmgraft.engine.engine import Engine
from tmgraft.engine.manifest import find_engine
from tmgraft.engine.translation import Translation
from tmgraft.formats.segment import Segment
from tmgraft.server.hidden_tags import HiddenTags
from tmgraft.server.language_codes import languages_with_scripts
from tmgraft.server.markers import MARKER, unmarked

LARGEST_BODY, LARGEST_REQUEST_LINE = 10_000_000, 1_000_000
MOST_SEGMENTS, LONGEST_SEGMENT, MOST_CHARACTERS = 5000, 20_000, 500_000
SMALL_SEGMENTS, SMALL_CHARACTERS = 25, 3000
LONGEST_QUEUE = 64
POLL_SECONDS = 1.0

Lane = Literal["small", "large", "writes"]
logger = logging.getLogger(__name__)


class RefusedError(Exception):
    """A request that gets an error answer, in the form of whichever protocol it came by."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


class Service:
    """An engine for each language pair. A rebuilt one is loaded beside the old, which answers until it is ready."""

    def __init__(
        self,
        paths: Sequence[Path],
        cores: int | None = None,
        database: bool = False,
        set_up: Callable[[Engine], None] = lambda engine: None,
    ) -> None:
        self._paths, self._database, self._set_up = list(paths), database, set_up
        # Each kind of work has its own queue and threads, so that a small request waits neither for a disk nor for a
        # large request. Large requests may take only half of the cores.
        threads = dict.fromkeys(get_args(Lane), max(cores or available_cores(), 2))
        self._lanes = {
            lane: ThreadPoolExecutor(count // 2 if lane == "large" else count) for lane, count in threads.items()
        }
        self.waiting = Counter[Lane]()
        self._hidden_tags = WeakKeyDictionary[Engine, HiddenTags]()
        self.languages = WeakKeyDictionary[Engine, tuple[str, str]]()
        self.engines = list(map(self._load, paths))
        for pair, count in Counter(map(pair_of, self.engines)).items():
            if count > 1:
                raise SettingsError(f"Two of the engines translate {pair}. Serve one for each pair of languages.")
        Thread(target=self._watch, daemon=True).start()

    def current(self, number: int) -> Callable[[], Engine]:
        """Return the function that gives an engine's latest build."""
        return lambda: self.engines[number]

    def add(self, path: Path) -> Callable[[], Engine]:
        if path not in self._paths:
            self.engines.append(self._load(path))
            self._paths.append(path)
        return self.current(self._paths.index(path))

    def is_busy(self) -> bool:
        """Whether someone is waiting for a quick answer."""
        return bool(self.waiting["small"] or self.waiting["writes"])

    def find(self, source: str, target: str) -> Engine | None:
        """Of several that would do, the one whose codes are closest."""

        def fit(engine: Engine) -> int:
            own = self.languages[engine]
            return (1 if source == "auto" else closeness(source, own[0])) * closeness(target, own[1])

        return max(filter(fit, self.engines), key=fit, default=None)

    def engine_for(self, source: str, target: str) -> Engine:
        if engine := self.find(source, target):
            return engine
        pairs = ", and from ".join(" to ".join(self.languages[one]) for one in self.engines)
        raise RefusedError(HTTPStatus.BAD_REQUEST, f"This server translates only from {pairs}.")

    async def run[Result](self, work: Callable[[], Result], lane: Lane = "small") -> Result:
        if self.waiting[lane] >= LONGEST_QUEUE:
            raise RefusedError(
                HTTPStatus.TOO_MANY_REQUESTS, f"{LONGEST_QUEUE} requests are waiting. Try again shortly."
            )
        self.waiting[lane] += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._lanes[lane], work)
        finally:
            self.waiting[lane] -= 1

    async def translate(self, engine: Engine, segments: Sequence[Segment], **options: Any) -> list[Translation]:
        """The options are those of `Engine.translate`."""
        lane = check_size([segment.text for segment in segments])
        return await self.run(lambda: engine.translate(segments, threads=1, **options), lane)

    async def translate_texts(
        self, engine: Engine, texts: Sequence[str], syntax: Sequence[str] = (), mode: str | None = None
    ) -> list[tuple[str, set[str]]]:
        """Each translation and its kinds of warning. The CAT protocols have no room for an error beside one."""
        check_size(texts)
        read = partial(unmarked, hidden=self._hidden_tags[engine])
        has_markers = any(map(MARKER.search, texts))
        sources = await self.run(lambda: list(map(read, texts))) if has_markers else list(map(read, texts))
        translations = await self.translate(engine, [one.segment for one in sources], syntax=syntax, mode=mode)
        if refused := [warning for one in translations for warning in one.warnings if warning.kind == "limit"]:
            raise RefusedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, refused[0].message)
        if any(translation.error for translation in translations):
            raise RefusedError(HTTPStatus.INTERNAL_SERVER_ERROR, "The engine could not translate this text.")
        return [
            (source.marked(one.translation), {warning.kind for warning in one.warnings})
            for source, one in zip(sources, translations, strict=True)
        ]

    def _load(self, path: Path) -> Engine:
        engine = Engine.load(path, database=self._database)
        self._set_up(engine)
        engine.warm_up()
        self._hidden_tags[engine] = HiddenTags.of(engine.models)
        self.languages[engine] = languages_with_scripts(engine)
        return engine

    def _watch(self) -> None:
        complaints = dict[Path, str]()
        while True:
            time.sleep(POLL_SECONDS)
            for number, path in enumerate(self._paths):
                try:
                    if find_engine(path) != self.engines[number].folder:
                        self.engines[number] = self._load(path)
                        logger.warning("now serving the rebuilt engine")
                except (TmgraftError, OSError) as error:
                    if str(error) != complaints.get(path):
                        logger.warning("keeping the engine that is loaded: %s", error)
                    complaints[path] = str(error)


def pair_of(engine: Engine) -> str:
    return f"{engine.source_language}|{engine.target_language}"


def check_size(texts: Sequence[str]) -> Lane:
    """Refuse a request that is too large, and return the queue for any other."""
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
    return "large" if len(texts) > SMALL_SEGMENTS or sum(lengths) > SMALL_CHARACTERS else "small"
