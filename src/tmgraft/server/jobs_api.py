"""The routes of the editor: jobs, their rows, and their downloads."""

from http import HTTPStatus
from pathlib import PurePosixPath
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import BaseModel, Field

from tmgraft.engine.engine import Engine
from tmgraft.formats.segment import Segment
from tmgraft.review.aids import aids_for, learned_terms
from tmgraft.review.desk import Desk
from tmgraft.review.file_job import FileJob
from tmgraft.review.job import ConflictError, ReviewJob
from tmgraft.review.parts import parts_of
from tmgraft.review.project_job import PREFIX, ProjectJob
from tmgraft.review.rows import STATES, Row, State
from tmgraft.review.store import Filter, JobRecord, JobStore
from tmgraft.server.api import ENGINE, SERVICE
from tmgraft.server.service import RefusedError, Service, check_size

PAGE_ROWS, MOST_PAGE_ROWS, LARGEST_NUMBER = 50, 500, 2**31
router = APIRouter(prefix="/api/jobs", tags=["editor"])
Number = Annotated[int, Field(ge=0, le=LARGEST_NUMBER)]


async def _desk(request: Request, service: Service = SERVICE) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


DESK = Depends(_desk)


async def _job(job_id: str, service: Service = SERVICE, desk: Desk = DESK) -> ReviewJob:
    return await service.run(lambda: desk.job(job_id))


JOB = Depends(_job)


class Chip(BaseModel):
    code: str = Field(description="A placeholder or a tag, as it is written")
    tag: int | None = Field(None, description="For an inline code of the file, its place among the source's")


class Edit(BaseModel):
    version: Number = Field(description="The row's version when it was read")
    fields: list[list[str | Chip]] = Field(description="The text of each plural form, or of the only one")
    confirm: bool = False
    accepted: list[str] = Field([], description="The messages of the warnings in spite of which it is confirmed")


@router.get("")
async def list_jobs(service: Service = SERVICE, desk: Desk = DESK) -> dict[str, Any]:
    """The jobs that are kept here, the newest first, and the languages of the project if one is served."""

    def listed() -> dict[str, Any]:
        languages = desk.project.languages if desk.project else []
        return {
            "jobs": [_summary(store, record) for store, record, _ in desk.files()],
            "project": [{"id": PREFIX + code, "language": code} for code in languages],
            "is_project": bool(desk.project),
        }

    return await service.run(listed)


@router.post("", status_code=201)
async def create_job(
    request: Request,
    name: Annotated[str, Query(min_length=1, max_length=255)],
    mode: str = "",
    service: Service = SERVICE,
    desk: Desk = DESK,
    engine: Engine = ENGINE,
) -> dict[str, Any]:
    """Make a job of the file that is the body. It answers at once, and the rows are drafted in the background."""
    content, own_name = await request.body(), PurePosixPath(name.replace("\\", "/")).name or "job.txt"
    job = await service.run(lambda: desk.create(engine, own_name, content, mode), "large")
    return _summary(job.store, job.record)


@router.delete("/{job_id}")
async def delete_job(job_id: str, service: Service = SERVICE, desk: Desk = DESK) -> dict[str, bool]:
    """Delete a job with its edits. The corrections that were confirmed in it stay."""
    await service.run(lambda: desk.delete(job_id), "writes")
    return {"deleted": True}


@router.post("/{job_id}/refresh")
async def refresh_job(service: Service = SERVICE, desk: Desk = DESK, job: ReviewJob = JOB) -> dict[str, bool]:
    """Try drafting again after a fault, and read a project's files anew."""
    if isinstance(job, ProjectJob):
        await service.run(job.refresh, "writes")
    job.fault = ""
    desk.wake()
    return {"refreshed": True}


@router.get("/{job_id}/rows")
async def list_rows(
    start: Annotated[Number, Query(description="The number of the first row, or with `backwards` of the next")] = 0,
    backwards: bool = False,
    count: Annotated[int, Query(ge=1, le=MOST_PAGE_ROWS)] = PAGE_ROWS,
    state: Annotated[list[State], Query()] = list(STATES),  # noqa: B006
    warned: bool = False,
    containing: str = "",
    service: Service = SERVICE,
    job: ReviewJob = JOB,
) -> dict[str, Any]:
    """A page of the rows that pass the filters. Drafting goes on from there."""

    def page() -> dict[str, Any]:
        wanted, status = Filter(state, warned, containing), _status(job)
        rows = sorted(job.store.page(job.id, wanted, start, count, backwards), key=lambda row: row.number)
        job.cursor, stop = (rows[0].number, rows[-1].number + 1) if rows else (start, start)
        earlier, later = job.store.page(job.id, wanted, job.cursor, 1, True), job.store.page(job.id, wanted, stop, 1)
        return status | {
            "page": [_row(job, row) for row in rows],
            "has_earlier": bool(earlier),
            "has_later": bool(later),
        }

    return await service.run(page)


@router.get("/{job_id}/changes")
async def list_changes(
    since: Number, first: Number, last: Number, service: Service = SERVICE, job: ReviewJob = JOB
) -> dict[str, Any]:
    """The job's progress, and those of the rows `first` to `last` that have changed after the revision `since`."""

    def changes() -> dict[str, Any]:
        status = _status(job)
        return status | {"page": [_row(job, row) for row in job.store.changed(job.id, since, first, last)]}

    return await service.run(changes)


@router.put("/{job_id}/rows/{number}")
async def save_row(
    number: Number, edit: Edit, response: Response, service: Service = SERVICE, desk: Desk = DESK, job: ReviewJob = JOB
) -> dict[str, Any]:
    """Save an edit, and confirm it if that is asked and it has no warning but the accepted ones.

    `kept` says where a confirmed row went: `memory`, `file` or `job`. `terms` are the wordings that other sentences
    now get. If the row has another version by now, the answer is 409 with that row.
    """
    fields = [[part if isinstance(part, str) else part.model_dump() for part in own] for own in edit.fields]
    check_size(["".join(part if isinstance(part, str) else part.code for part in own) for own in edit.fields])

    def save() -> dict[str, Any]:
        try:
            row, kept = job.save(number, edit.version, fields, edit.confirm, edit.accepted)
        except ConflictError as conflict:
            response.status_code = HTTPStatus.CONFLICT
            return {"error": str(conflict), "row": _row(job, conflict.row)}
        is_learned = kept == "memory" and (engine := job.engine())
        terms = learned_terms(job.new_translator(engine), row.entries[0]) if is_learned and engine else []
        return {"row": _row(job, row), "kept": kept, "terms": terms, "progress": job.store.progress(job.id)}

    answer = await service.run(save, "writes")
    desk.wake()
    return answer


@router.get("/{job_id}/rows/{number}/aids")
async def row_aids(number: Number, service: Service = SERVICE, job: ReviewJob = JOB) -> dict[str, Any]:
    """A row's matches, with their differences from its source, and its terms."""

    def aids() -> dict[str, Any]:
        translator, entry = job.translator(), job.row(number).entries[-1]
        return aids_for(translator, entry) if translator else {"matches": [], "terms": []}

    return await service.run(aids)


@router.get("/{job_id}/download")
async def download(as_tmx: bool = False, service: Service = SERVICE, job: ReviewJob = JOB) -> Response:
    """The job's file with every edit, each in its true state."""
    if not isinstance(job, FileJob):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "A project's confirmed rows are in its files already.")
    name = job.record.name.removesuffix(".gz")
    name = f"{PurePosixPath(name).stem}.tmx" if as_tmx else name
    content = await service.run(lambda: job.download(name if as_tmx else ""), "large")
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(content, media_type="application/octet-stream", headers=headers)


def _summary(store: JobStore, record: JobRecord) -> dict[str, Any]:
    return record._asdict() | {"progress": store.progress(record.id)}


def _status(job: ReviewJob) -> dict[str, Any]:
    """The revision is read before the rows, so that a change in between is seen twice and never missed."""
    own = {"revision": job.store.revision(job.id), "fault": job.fault, "is_project": isinstance(job, ProjectJob)}
    return _summary(job.store, job.record) | own | {"has_engine": bool(job.engine())}


def _row(job: ReviewJob, row: Row) -> dict[str, Any]:
    fields = []
    for number, (entry, form, text) in enumerate(zip(row.entries, row.forms, row.texts, strict=True)):
        draft = row.drafts[number] if row.drafts else None
        fields.append(
            {
                "form": form[-1] if form else "",
                "numbers": sorted(entry.plural.numbers)[:5] if entry.plural else [],
                "source": parts_of(entry.source, entry, job.parser),
                "text": parts_of(text, entry, job.parser),
                "draft": draft
                and {name: draft[name] for name in ("text", "mode", "fms", "spans", "confidence")}
                | {"parts": parts_of(Segment.from_json(draft["segment"]), entry, job.parser)},
            }
        )
    first = row.entries[0]
    place = {name: getattr(first, name) for name in ("key", "context", "comment", "file", "line", "limit")}
    own = {name: getattr(row, name) for name in ("number", "state", "version", "revision", "warnings", "is_redrafted")}
    return own | place | {"fields": fields}
