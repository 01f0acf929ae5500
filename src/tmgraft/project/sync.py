"""Bring one language up to date: draft what is missing, and write the drafts that are good enough."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tmgraft.project.drafts import Draft, drafts_for, entry_digest
from tmgraft.project.engines import LanguageEngine
from tmgraft.project.project import Project
from tmgraft.project.strings import String, Survey, by_message

CANNOT_HOLD = "The file cannot hold this draft in that place."


@dataclass(frozen=True)
class Options:
    """`overrides` are settings of the build. `redraft` also replaces stale translations and tmgraft's own drafts."""

    min_confidence: float
    overrides: Mapping[str, Any] = field(default_factory=dict)
    llm: tuple[str, str] | None = None
    redraft: bool = False
    dry_run: bool = False
    cores: int | None = None


class Drafted(NamedTuple):
    """The weakest draft of a message. A message is written with all of its forms, or not at all."""

    string: String
    draft: Draft


@dataclass
class Result:
    """`stale` has one string of each message that stays stale."""

    written: list[Drafted] = field(default_factory=list)
    doubtful: list[Drafted] = field(default_factory=list)
    failed: list[Drafted] = field(default_factory=list)
    stale: list[String] = field(default_factory=list)
    undrafted: int = 0
    lacks_memory: bool = False
    faults: list[str] = field(default_factory=list)


def sync(project: Project, language: str, options: Options) -> Result:
    result, drafts = Result(), dict[str, Draft]()
    survey = project.survey(language)
    if entries := [one.entry for one in _to_draft(survey, options) if not _is_copied(one)]:
        engine = LanguageEngine(project, survey, options.overrides, options.cores)
        if engine.has_memory or options.llm or options.overrides.get("nmt", {}).get("model"):
            project.prepare_state()
            drafts = drafts_for(entries, engine, options.llm)
        result.lacks_memory = not drafts
    with nullcontext() if options.dry_run else project.locked():
        survey = project.survey(language)  # a build takes time, in which someone may have saved a file
        texts = _chosen(survey, drafts, options, result)
        is_new = language not in project.all_languages
        refused, faults = ([], []) if options.dry_run else project.write(survey, texts, True, is_new)
    result.faults, unwritten = survey.faults + faults, set(refused)
    result.failed += [
        Drafted(one.string, one.draft._replace(error=CANNOT_HOLD))
        for one in result.written
        if one.string in unwritten and not faults
    ]
    result.written = [one for one in result.written if one.string not in unwritten]
    stale = (one for one in survey.strings if one.state == "stale" and (one not in texts or one in unwritten))
    result.stale = [message[0] for message in by_message(stale)]
    return result


def _to_draft(survey: Survey, options: Options) -> list[String]:
    """A draft of ours follows its source. A person's translation is replaced only on request."""
    if options.redraft:
        return [one for one in survey.strings if one.state in ("missing", "stale") or one.is_ours]
    return [one for one in survey.strings if one.state == "missing" or (one.state == "stale" and one.is_ours)]


def _is_copied(string: String) -> bool:
    return "read-only" in string.original.flags


def _chosen(survey: Survey, drafts: Mapping[str, Draft], options: Options, result: Result) -> dict[String, str]:
    """Return the texts to write, and sort the messages into the lists of `result`."""
    texts: dict[String, str] = {}
    for message in by_message(_to_draft(survey, options)):
        found = (Draft(one.source, 1.0) if _is_copied(one) else drafts.get(entry_digest(one.entry)) for one in message)
        own = [Drafted(one, draft) for one, draft in zip(message, found, strict=True) if draft]
        if len(own) < len(message):
            result.undrafted += 1
            continue
        weakest = min(own, key=lambda one: (not one.draft.error, one.draft.confidence))
        if weakest.draft.error:
            result.failed.append(weakest)
        elif weakest.draft.confidence < options.min_confidence:
            result.doubtful.append(weakest)
        elif any(one.state != "drafted" or one.target != draft.text for one, draft in own):
            result.written.append(weakest)
            texts |= {one: draft.text for one, draft in own}
    return texts
