"""Draft a language's strings, and remember the drafts so that an unwritten one is not made again at every run."""

import json
import logging
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import TYPE_CHECKING, NamedTuple

from tmgraft.checks.warnings import ERROR
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.checksums import digest_of, sha256_of
from tmgraft.formats.entries import Document, Entry
from tmgraft.formats.hints import Notes
from tmgraft.formats.segment import Segment, Unit
from tmgraft.project.engines import LanguageEngine
from tmgraft.project.layout import inside

if TYPE_CHECKING:
    from tmgraft.engine.translation import Translation

logger = logging.getLogger(__name__)


class Draft(NamedTuple):
    """`error` says why it must not be written, and `warnings` what a reviewer should look at."""

    text: str
    confidence: float
    error: str = ""
    warnings: Sequence[str] = ()


def error_of(translation: Translation) -> str:
    """Return what makes a draft unfit to be written at any confidence, or an empty string."""
    errors = (one.message for one in translation.warnings if one.severity == ERROR)
    return next(errors, translation.error or ("" if translation.translation.strip() else "The draft is empty."))


def _confidence(translation: Translation) -> float:
    from tmgraft.engine.confidence import LEAST_FOR_EXACT

    is_reused = translation.fms == 100 and (translation.match or {}).get("target") == translation.translation
    is_free = all(one.kind in ("omitted", "added") for one in translation.warnings)  # a small lexicon doubts much
    return max(translation.confidence, LEAST_FOR_EXACT if is_reused and is_free else 0)


def entry_digest(entry: Entry) -> str:
    plural = entry.plural and (entry.plural.category, entry.plural.plural)
    return digest_of([entry.source, entry.context, entry.flags, entry.limit, entry.key, entry.comment, plural])


class _Job(Document):
    def __init__(self, entries: Sequence[Entry], confirmed: Sequence[Unit]) -> None:
        self.entries, self.confirmed = entries, confirmed

    def filled(self, translations: Sequence[Segment | None], notes: Notes = ()) -> bytes:
        raise NotImplementedError("A project writes its own files.")


def drafts_for(entries: Sequence[Entry], engine: LanguageEngine, llm: tuple[str, str] | None) -> dict[str, Draft]:
    """Return the drafts by `entry_digest`. `llm` is an endpoint's address and model; it has a cache of its own."""
    project, wanted = engine.project, {entry_digest(entry): entry for entry in entries}
    glossary = project.config.glossary and sha256_of(inside(project.root, project.config.glossary))
    path, identity, known = engine.folder / "drafts.json", [engine.identity, glossary], dict[str, Draft]()
    with suppress(OSError, ValueError, TypeError, KeyError):
        if not llm and (stored := json.loads(path.read_bytes()))["identity"] == identity:
            known = {key: Draft(*draft) for key, draft in stored["drafts"].items() if key in wanted}
    if new := {key: entry for key, entry in wanted.items() if key not in known}:
        known |= zip(new, _drafted(list(new.values()), engine, llm), strict=False)
        if not llm:
            write_atomically(
                project.cache(engine.language, path.name), json.dumps({"identity": identity, "drafts": known}).encode()
            )
    return known


def _drafted(entries: Sequence[Entry], own: LanguageEngine, llm: tuple[str, str] | None) -> list[Draft]:
    """Return a draft for each entry, or none at all if there is neither a memory nor a model to draft from."""
    from tmgraft.core.progress import Bar
    from tmgraft.engine.jobs import JobRunner
    from tmgraft.engine.kernels import compile_kernels
    from tmgraft.formats.memories import read_glossary

    engine, config = own.engine, own.project.config
    engine.use_llm(*llm or (None, None))
    if (model := own.overrides.get("nmt", {}).get("model")) and "nmt" not in engine.modes:
        logger.warning("%s: %s lacks this language, so the drafts come from the memory alone", own.language, model)
        if not own.has_memory and not llm:
            return []
    terms = read_glossary(own.project.root / config.glossary, config.source, own.language) if config.glossary else None
    added, lost = own.changes()
    runner = JobRunner(engine, engine.translator(None, terms, lost), cores=own.cores, fork=True, bar=Bar())
    if runner.translator.drafter.uses_listed_kernels:
        compile_kernels(engine.models.parts, own.cores if engine.may_fork else 1)
    with closing(runner.translate([_Job(entries, added)])) as parts:
        translations = [one for part in parts for one in part.translations]
    if llm and (local := sum(one.mode != engine.default_mode and one.fms < 100 for one in translations)):
        logger.warning(
            "%s: drafts made locally, for want of a usable answer from the endpoint: %d", own.language, local
        )
    return [
        Draft(one.translation, _confidence(one), error_of(one), [warning.message for warning in one.warnings])
        for one in translations
    ]
