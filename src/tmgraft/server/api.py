"""tmgraft's own JSON routes for translating, checking and correcting."""

import base64
from collections import Counter
from http import HTTPStatus
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request
from pydantic import BaseModel, Field

from tmgraft.core.files.sources import bytes_source
from tmgraft.engine.engine import Engine
from tmgraft.engine.jobs import JobRunner
from tmgraft.evaluation.report.trees import draw_tree_pair
from tmgraft.formats.jobs import Job
from tmgraft.formats.segment import Segment
from tmgraft.review.aids import differences
from tmgraft.server.guard import check_key
from tmgraft.server.service import RefusedError, Service, check_size, pair_of


async def _keyed_service(request: Request) -> Service:
    check_key(request)
    service: Service = request.app.state.service
    return service


router = APIRouter(prefix="/api", tags=["tmgraft"])
SERVICE = Depends(_keyed_service)


async def _chosen_engine(
    langpair: Annotated[str, Query(description="Such as en|fr. Needed if several engines are served")] = "",
    service: Service = SERVICE,
) -> Engine:
    if not service.engines:
        raise RefusedError(
            HTTPStatus.BAD_REQUEST, "No engine is loaded yet. Open one of the project's languages first."
        )
    if not langpair and len(service.engines) > 1:
        raise RefusedError(
            HTTPStatus.BAD_REQUEST, f"Add ?langpair= with one of {', '.join(map(pair_of, service.engines))}."
        )
    source, _, target = langpair.partition("|")
    return service.engine_for(source, target) if langpair else service.engines[0]


ENGINE = Depends(_chosen_engine)


class TranslationRequest(BaseModel):
    segments: list[str] = Field(examples=[["Open the <b>selected</b> file."]])
    mode: str | None = Field(None, description="Default: the engine's own")
    glossary: list[tuple[str, str]] = Field([], description="Terms to force, each with its translation")
    syntax: list[str] = Field([], description="Such as icu or markdown. Default: told from the segments")


class OneSegment(BaseModel):
    segment: str = Field(examples=["Open the selected file."])


class Pairs(BaseModel):
    pairs: list[tuple[str, str]] = Field(examples=[[["Do not open the file.", "Ouvrez le fichier."]]])
    glossary: list[tuple[str, str]] = Field([], description="Terms that must be used, each with its translation")


class Correction(BaseModel):
    source: str = Field(examples=["Open the file."])
    translation: str = Field(examples=["Ouvrez le fichier."])


class SpanRecord(BaseModel):
    start: int
    stop: int
    origin: Literal["tm", "smt", "glossary"]
    text: str


class WarningRecord(BaseModel):
    kind: str
    message: str
    severity: Literal["error", "warning", "hint"]
    start: int | None = None
    stop: int | None = None


class TranslationRecord(BaseModel):
    source: str
    translation: str = Field(description="With tags as their native code")
    text: str = Field(description="Without tags")
    mode: str
    fms: float = Field(description="The best match's score, 0 to 100")
    match: dict[str, str] | None = Field(description="The best match's source and target")
    spans: list[SpanRecord] = Field(description="Where each stretch of `text` came from")
    confidence: float = Field(description="Expected 1 − TER")
    warnings: list[WarningRecord] = Field(description="Empty when all is well")
    error: str | None = None


@router.post("/translate", response_model=list[TranslationRecord], response_model_exclude_unset=True)
async def translate(body: TranslationRequest, service: Service = SERVICE, engine: Engine = ENGINE) -> Any:
    """What `tmgraft translate --json` prints, for each segment."""
    translations = await service.translate(
        engine, [Segment(text) for text in body.segments], mode=body.mode, glossary=body.glossary, syntax=body.syntax
    )
    return [translation.as_json() for translation in translations]


@router.post("/check", response_model=list[list[WarningRecord]], response_model_exclude_unset=True)
async def check(body: Pairs, service: Service = SERVICE, engine: Engine = ENGINE) -> Any:
    """The warnings for each pair of a source and anyone's translation of it."""
    lane = check_size([text for pair in body.pairs for text in pair])
    checked = await service.run(lambda: engine.check(body.pairs, body.glossary, threads=1), lane)
    return [[warning.as_json() for warning in one.warnings] for one in checked]


@router.post("/corrections", status_code=201)
async def save_correction(body: Correction, service: Service = SERVICE, engine: Engine = ENGINE) -> dict[str, bool]:
    """Store a confirmed translation. Once this answers, it is durable and in use, and will enter the next build."""
    check_size([body.source, body.translation])
    await service.run(lambda: engine.correct(body.source, body.translation), "writes")
    return {"saved": True}


@router.get("/corrections")
async def list_corrections(
    containing: str = "", limit: Annotated[int, Query(ge=1)] = 100, service: Service = SERVICE, engine: Engine = ENGINE
) -> dict[str, Any]:
    """The newest corrections whose source or translation has the text `containing`, and the number of all such."""
    listed, wanted = await service.run(engine.corrections), containing.casefold()
    found = [one for one in listed if wanted in one["source"].casefold() or wanted in one["translation"].casefold()]
    return {"count": len(found), "corrections": found[:limit]}


@router.delete("/corrections/{correction_id}")
async def withdraw_correction(
    correction_id: str, service: Service = SERVICE, engine: Engine = ENGINE
) -> dict[str, bool]:
    """Take a correction back, with the earlier ones of the same source."""
    await service.run(lambda: engine.withdraw(correction_id), "writes")
    return {"withdrawn": True}


@router.post("/explain")
async def explain(body: OneSegment, service: Service = SERVICE, engine: Engine = ENGINE) -> dict[str, Any]:
    """The best match's differences from a segment, and their linked trees as SVG. Both are empty without a match."""
    check_size([body.segment])
    return await service.run(lambda: _explanation(engine, body.segment))


@router.post("/document")
async def translate_document(
    request: Request,
    name: str,
    mode: str | None = None,
    min_confidence: Annotated[float, Query(ge=0, le=1)] = 0.0,
    service: Service = SERVICE,
    engine: Engine = ENGINE,
) -> Any:
    """Translate the file that is the body. Answers with its segments, and with the filled file in base64."""
    file, counts = bytes_source(name, await request.body()), Counter[str]()

    def translate() -> dict[str, Any]:
        job = list(Job(file, engine.source_language, engine.target_language, counts))
        check_size([segment.text for part in job for segment in part.segments])
        runner = JobRunner(engine, engine.translator(mode), min_confidence)
        parts = list(runner.translate(job))
        segments = [
            one.as_json(min_confidence) | {"key": entry.key, "comment": entry.comment, "line": entry.line}
            for part in parts
            for entry, one in zip(part.document.entries, part.translations, strict=True)
        ]
        filled = base64.b64encode(b"".join(runner.write(parts))).decode()
        return {"segments": segments, "file": filled, "notes": dict(+counts), "summary": runner.summary.lines()}

    return await service.run(translate, "large")


def _explanation(engine: Engine, segment: str) -> dict[str, Any]:
    found = engine.explain(segment)
    if found is None:
        return {"differences": [], "trees": []}
    trees = [
        draw_tree_pair(found.input_words, found.match_words, found.input_links.tolist()),
        draw_tree_pair(found.match_words, found.translation_words, found.tree_links.tolist()),
    ]
    return {"differences": differences(found.match_text, found.input_text), "trees": trees}
