"""Checks that come before any route: the size of a request, where it comes from, and its key."""

import secrets
from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit

from fastapi import Request

from tmgraft.server.service import LARGEST_BODY, RefusedError


async def read_body(request: Request) -> bytes:
    too_large = RefusedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"A request may have {LARGEST_BODY:,} bytes.")
    if int(request.headers.get("content-length", 0)) > LARGEST_BODY:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_BODY:
            raise too_large
    return bytes(body)


def check_origin(request: Request, key: str | None) -> None:
    """Without a key, keep the pages of other sites that the user's browser has open from reaching the memory."""
    if key is not None:
        return
    name, origin = request.url.hostname or "", request.headers.get("origin")
    is_local = name in ("localhost", "::1") or (name.startswith("127.") and name.replace(".", "").isdigit())
    if not is_local or (origin is not None and urlsplit(origin).netloc != request.headers.get("host")):
        raise RefusedError(
            HTTPStatus.FORBIDDEN, "Without an API key, only local programs and this server's page are served."
        )


def check_key(request: Request, fields: dict[str, Any] | None = None) -> None:
    """The key may come as a bearer token, or as the `key` or `api_key` field of a CAT protocol.

    OmegaT puts it last in the URL, and does not escape it, so that a `+` would be read as a space.
    """
    key, fields = request.app.state.key, fields or {}
    offered = (
        request.headers.get("authorization", "").removeprefix("Bearer "),
        fields.get("key"),
        fields.get("api_key"),
        request.scope["query_string"].decode(errors="replace").partition("&key=")[2],
    )
    if key and not any(
        secrets.compare_digest(str(one).encode(errors="replace"), key.encode()) for one in offered if one
    ):
        raise RefusedError(HTTPStatus.FORBIDDEN, "The API key is missing or wrong.")
