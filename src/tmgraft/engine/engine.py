"""Load an engine and translate with it."""

import re
from collections.abc import Collection, Generator, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tmgraft.checks.checker import Checked
from tmgraft.checks.consistency import with_inconsistencies
from tmgraft.core.errors import InputError, SettingsError
from tmgraft.core.files.checksums import digest_of
from tmgraft.core.parallel import spread
from tmgraft.drafting.mode import Mode
from tmgraft.engine.loading import load_models
from tmgraft.engine.manifest import open_engine
from tmgraft.engine.matching import KnownMatches, SentenceMatcher
from tmgraft.engine.translation import Explanation, Translation
from tmgraft.engine.translator import SegmentTranslator, job_parser
from tmgraft.formats.entries import Entry
from tmgraft.formats.hints import Hints
from tmgraft.formats.labelled import Labelled
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.correction_copies import corrections_path, synchronise_corrections
from tmgraft.memory.corrections import CorrectionFile, correction
from tmgraft.memory.live import LiveMemory
from tmgraft.memory.search import Matcher
from tmgraft.modes.registry import LLM, all_modes, built_in_modes, mode_class
from tmgraft.nmt.endpoint import Endpoint
from tmgraft.text.glossary import Glossary

if TYPE_CHECKING:
    from tmgraft.checks.wrong_words import WordCosts

WARM_UP_SEGMENTS = 8
# Enough pairs to share the cost of calling the kernels, and few enough to share out among the cores.
CHECKED_TOGETHER = 8


class Engine:
    """A built engine. One may be used from several threads at once."""

    def __init__(self, parts: Mapping[str, Path], settings: Mapping[str, Any]) -> None:
        """Users call `load`. The workflow gives each part's path, before there is a folder that holds them all."""
        self.folder: Path | None = None
        self.manifest: dict[str, Any] = {}
        self.settings = settings
        self.source_language: str = settings["source"]
        self.target_language: str = settings["target"]
        self.models = load_models(parts, settings)
        # Terms that hold for every call, after those that the call gives.
        self.glossary: Sequence[tuple[str, str]] = ()
        self._read_glossary = lru_cache(maxsize=4)(
            partial(Glossary, source=self.models.restorer.source, target=self.models.restorer.target)
        )
        self._loaded_modes: dict[str, Mode] = {}
        # A fork must not share the pipe to Moses, or the connection to a database.
        self.may_fork = "moses" not in parts

    @classmethod
    def of_manifest(cls, folder: Path, manifest: dict[str, Any]) -> Engine:
        """Return the engine as it was built, without the corrections that have been saved since."""
        parts = {name.partition("/")[0] for name in manifest["files"]}
        engine = cls({part: folder / part for part in parts}, manifest["settings"])
        engine.folder, engine.manifest = folder, manifest
        return engine

    @classmethod
    def load(cls, path: Path | str, database: bool = False) -> Engine:
        """Open a build's folder, or the engine folder inside it. `database` matches against PostgreSQL instead."""
        folder, manifest = open_engine(path)
        engine = cls.of_manifest(folder, manifest)
        languages = engine.source_language, engine.target_language
        matching_text = engine.models.restorer.source.matching_text
        if database:
            from tmgraft.memory.database.journal import database_memory
            from tmgraft.memory.database.store import PostgresStore

            models = engine.models
            models.memory = database_memory(
                PostgresStore(*languages),
                models.restorer.source,
                models.ranking,
                lambda pair: models.examples.row(pair) is not None,
            )
            engine.may_fork = False
        else:
            synchronise_corrections(folder)
            journal = CorrectionFile(corrections_path(folder), *languages, partial(synchronise_corrections, folder))
            engine.models.memory = LiveMemory(engine.memory, journal, matching_text)
        return engine

    @property
    def modes(self) -> list[str]:
        return all_modes(self.models.parts) + [LLM] * bool(self.models.endpoint)

    @property
    def default_mode(self) -> str:
        return LLM if self.models.endpoint else self.settings["translation"]["mode"]

    @property
    def memory(self) -> Matcher:
        return self.models.memory

    @property
    def identity(self) -> str:
        """A short name that changes whenever the engine's files or settings do."""
        return digest_of(self.manifest)

    def use_llm(self, url: str | None, model: str | None) -> None:
        """Add the mode `llm` for as long as this object lives, and make it the default. Without a `url`, do nothing."""
        if bool(url) != bool(model):
            raise SettingsError("An endpoint needs both its address and a model: --llm URL --llm-model NAME.")
        if url and model:
            self.models.endpoint = Endpoint.checked(url, model)
            self._loaded_modes.pop(LLM, None)

    def correct(self, source: str, translation: str) -> None:
        """Store a confirmed translation durably. It is learned from at once, and enters the next build."""
        self._live.journal.save(correction(source, translation))

    def corrections(self) -> list[dict[str, str]]:
        """Those in force, the newest first, each with its `id`, `source`, `translation` and the date `changed`."""
        return [
            {"id": f"{pair:016x}", "source": unit.source.text, "translation": unit.target.text, "changed": unit.changed}
            for pair, unit, _ in self._live.corrections()
        ]

    def withdraw(self, correction_id: str) -> None:
        """Take a correction back. One that an earlier build has taken in stays in that engine until the next."""
        if not re.fullmatch("[0-9a-fA-F]{1,16}", correction_id) or not self._live.withdraw(int(correction_id, 16)):
            raise InputError(f"There is no correction {correction_id[:40]!r}. List them to see their ids.")

    @property
    def _live(self) -> LiveMemory:
        if not isinstance(self.memory, LiveMemory):
            raise SettingsError("Only an engine that was opened with Engine.load has corrections.")
        return self.memory

    def warm_up(self) -> None:
        """Compile or load every kernel now, so that the first real segment does not wait for that."""
        for segment_id in self.models.examples.ids[:WARM_UP_SEGMENTS].tolist():
            if match := self.memory.get(segment_id):
                for mode in built_in_modes(self.models.parts):
                    self.translate([f"{match.source.text} tmgraft"], mode)
                new_pair = f"{match.source.text} tmgraft", f"{match.target.text} tmgraft"
                self.translate([f"tmgraft {match.source.text}"], "hybrid", confirmed=[new_pair])

    def translate(
        self,
        segments: Iterable[str | Segment],
        mode: str | None = None,
        glossary: Sequence[tuple[str, str]] | None = None,
        exclude: Collection[int] = (),
        threads: int | None = None,
        parses: Path | str | None = None,
        fork: bool = False,
        syntax: Sequence[str] | None = None,
        hints: Sequence[Hints] | None = None,
        confirmed: Sequence[Unit | tuple[str, str]] = (),
    ) -> list[Translation]:
        """One translation for each segment, the same for any number of threads.

        `glossary` holds (term, translation) pairs to force, and `exclude` the ids of stored segments not to match.
        `parses` is a file with trees of the segments, for mode `stsg`. `fork` lets a large batch use processes
        instead of threads, which is faster, and safe in a program that has no threads of its own.

        `syntax` names the syntaxes of all the segments. Without it they are told from the segments taken together, and
        from the flags in `hints`, which has what the file says of each. The job's `confirmed` pairs serve as
        corrections would, for this call alone.
        """
        if isinstance(segments, str | Segment):
            raise TypeError("translate takes a list of segments; put a single one in a list")
        translator = self.translator(mode, glossary, exclude)
        listed = [Segment(segment) if isinstance(segment, str) else segment for segment in segments]
        translator.read_job(listed, [syntax] if isinstance(syntax, str) else syntax)
        translator.matcher.pin(list(map(_unit, confirmed)))
        if parses:
            translator.use_parses(listed, Path(parses))
        job = zip(listed, hints or [Hints()] * len(listed), strict=True)
        return list(self.stream(translator, job, len(listed), threads, fork))

    def stream(
        self,
        translator: SegmentTranslator,
        job: Iterable[Entry | tuple[Segment, Hints]],
        count: int,
        cores: int | None,
        fork: bool,
    ) -> Generator[Translation]:
        """Yield the translations of `count` entries, of which only a few are held at a time."""
        entries = (one if isinstance(one, Entry) else Entry(one[0], *one[1]) for one in job)
        may_fork = fork and self.may_fork and translator.drafter.may_fork
        return spread(translator.translate_entry, entries, count, cores, may_fork)

    def check(
        self,
        pairs: Iterable[tuple[str, str] | Unit | Labelled],
        glossary: Sequence[tuple[str, str]] | None = None,
        syntax: Sequence[str] | None = None,
        threads: int | None = None,
        fork: bool = False,
    ) -> list[Checked]:
        """Check sources and their translations. Each result has `warnings`; the other arguments are `translate`'s."""
        from tmgraft.checks.linter import Linter  # translating does without it

        job = [pair if isinstance(pair, Labelled) else Labelled(_unit(pair)) for pair in pairs]
        sources = [one.unit.source for one in job]
        parser = job_parser(self.models, sources, [syntax] if isinstance(syntax, str) else syntax)
        linter = Linter(job, parser, self.models.checker, self._glossary(glossary), self._word_costs)
        batches = [job[start : start + CHECKED_TOGETHER] for start in range(0, len(job), CHECKED_TOGETHER)]
        checked = spread(linter.check, batches, len(batches), threads, fork and self.may_fork and not self._word_costs)
        return with_inconsistencies([one for batch in checked for one in batch], self._fluency)

    @cached_property
    def _word_costs(self) -> WordCosts | None:
        if "nmt" not in self.models.parts:
            return None
        from tmgraft.modes.nmt.word_costs import load_word_costs

        return load_word_costs(self.models.parts["nmt"])

    def _fluency(self, translation: Segment) -> float:
        words = self.models.restorer.target.prepare(translation).words
        return self.models.language_model.score(words) / (len(words) + 1)

    def _glossary(self, pairs: Sequence[tuple[str, str]] | None) -> Glossary:
        return self._read_glossary(tuple(map(tuple, (*(pairs or ()), *self.glossary))))

    def translator(
        self,
        mode: str | None = None,
        glossary: Sequence[tuple[str, str]] | None = None,
        exclude: Collection[int] = (),
        known_matches: KnownMatches | None = None,
        judges: bool = True,
    ) -> SegmentTranslator:
        """Translators that go through the same segments may share `known_matches`, so that each is searched once."""
        mode = mode or self.default_mode
        drafter = self.load_mode(mode)
        terms = self._glossary(glossary)
        matcher = SentenceMatcher(self.models, drafter.retrieval, terms, frozenset(exclude), known_matches)
        return SegmentTranslator(mode, drafter, matcher, judges)

    def load_mode(self, name: str) -> Mode:
        if name not in self._loaded_modes:
            mode = mode_class(name, [*self.models.parts, *[LLM] * bool(self.models.endpoint)])(self.models)
            mode.name, mode.fallback = name, self.load_mode(mode.gives_way_to) if mode.gives_way_to else None
            self._loaded_modes[name] = mode
        return self._loaded_modes[name]

    def explain(self, segment: str | Segment) -> Explanation | None:
        """None when there is no match, or the input is longer than the treebank's sentences."""
        from tmgraft.modes.xml.matching import align_monolingually  # brings the tree linker's kernels

        segment = Segment(segment) if isinstance(segment, str) else segment
        source = self.models.restorer.source.prepare(segment)
        matches = self.memory.matches(source.segment, 1, self.settings["seeding"]["threshold"], frozenset())
        if not matches or not source.words:
            return None
        match = self.models.stored(matches[0])
        if not 0 < len(match.source.words) <= self.models.max_words or len(source.words) > self.models.max_words:
            return None
        links = align_monolingually(source.words, match.source.words, match.tree_links, every_word=True)
        tokens = source.tokens, match.source.tokens, match.target.tokens
        return Explanation(source.segment.text, match.source.segment.text, *tokens, links, match.tree_links)


def _unit(pair: Unit | tuple[str, str]) -> Unit:
    return pair if isinstance(pair, Unit) else Unit(Segment(pair[0]), Segment(pair[1]))
