"""Put the routes, the page and the guards together."""

import json
import logging
from http import HTTPStatus
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tmgraft.core.errors import InputError, SettingsError, TmgraftError
from tmgraft.project.project import Project
from tmgraft.review.desk import Desk, NoSuchJobError
from tmgraft.server import api, cat_protocols, jobs_api
from tmgraft.server.guard import check_origin, read_body
from tmgraft.server.service import RefusedError, Service

PAGE = Path(__file__).with_name("page")
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}

logger = logging.getLogger(__name__)


def make_app(
    service: Service, key: str | None, project: Project | None = None, jobs_file: Path | None = None
) -> ASGIApp:
    app = FastAPI(title="tmgraft", version=version("tmgraft"), docs_url=None, redoc_url=None)
    app.state.service, app.state.key = service, key
    engines = list(map(service.current, range(len(service.engines))))
    app.state.desk = Desk(engines, service.add, service.is_busy, project, jobs_file)
    app.include_router(api.router)
    app.include_router(jobs_api.router)
    app.include_router(cat_protocols.router)
    for kind in (RefusedError, TmgraftError, RequestValidationError, OSError):
        app.add_exception_handler(kind, lambda _, error: _refusal(error))

    @app.get("/health", tags=["tmgraft"])
    async def health() -> dict[str, Any]:
        """The engines that are being served, the first also on its own, and how many requests are in the queue."""
        engines = [
            {"engine": one.identity, "source": one.source_language, "target": one.target_language}
            | {"modes": one.modes, "default_mode": one.default_mode}
            for one in service.engines
        ]
        own = {"status": "ok", "queue": service.waiting.total(), "needs_key": bool(key), "engines": engines}
        return own | next(iter(engines), {})

    @app.get("/docs", include_in_schema=False)
    async def docs() -> HTMLResponse:
        """The OpenAPI description as a page. FastAPI's own would load its scripts from another site."""
        template = jinja2.Template((PAGE.parent / "docs.html").read_text(encoding="utf-8"), autoescape=True)
        return HTMLResponse(template.render(api=app.openapi(), dumps=json.dumps))

    app.mount("/", StaticFiles(directory=PAGE, html=True))
    return _guarded(app, key)


def _guarded(app: ASGIApp, key: str | None) -> ASGIApp:
    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        try:
            # OmegaT adds `/translate` to the address that it is given, which may end in a slash already.
            scope["path"] = "/" + scope["path"].lstrip("/")
            request = Request(scope, receive)
            check_origin(request, key)
            unread = [{"type": "http.request", "body": await read_body(request)}]
            await app(scope, replay, send_with_headers)
        except RefusedError as error:
            await _refusal(error)(scope, receive, send_with_headers)
        except Exception as error:  # only the kind is logged, since the message might quote a segment
            logger.error("%s %s failed with %s", scope["method"], scope["path"], type(error).__name__)

    return guarded


def _refusal(error: Exception) -> JSONResponse:
    status, message = HTTPStatus.SERVICE_UNAVAILABLE, str(error)
    if isinstance(error, RefusedError):
        status = error.status
    elif isinstance(error, NoSuchJobError):
        status = HTTPStatus.NOT_FOUND
    elif isinstance(error, InputError | SettingsError):
        status = HTTPStatus.BAD_REQUEST
    elif isinstance(error, RequestValidationError):
        status = HTTPStatus.UNPROCESSABLE_ENTITY
        message = "; ".join(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
    return JSONResponse({"error": message}, status)
