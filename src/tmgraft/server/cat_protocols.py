"""The protocols that CAT tools already speak: Apertium's APY and LibreTranslate's. They share the path /translate."""

import json
from http import HTTPStatus
from itertools import product
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse
from starlette.datastructures import FormData

from tmgraft.core.errors import TmgraftError
from tmgraft.core.languages import primary_language
from tmgraft.server import libretranslate
from tmgraft.server.guard import check_key
from tmgraft.server.language_codes import offered_codes
from tmgraft.server.service import LARGEST_BODY, MOST_SEGMENTS, RefusedError, Service

router = APIRouter(tags=["CAT tools"])


@router.get("/translate", summary="Apertium APY: q, langpair (such as en|fr or eng|fra), key")
@router.post(
    "/translate", summary="LibreTranslate: q (a text or a list), source, target, format, alternatives; or APY's fields"
)
async def translate(request: Request) -> JSONResponse:
    fields = await _fields(request)
    if "langpair" in fields or (request.method == "GET" and "target" not in fields):
        return JSONResponse(await _apertium(request, fields))
    check_key(request, fields)
    return JSONResponse(await libretranslate.translate(request.app.state.service, fields))


@router.post("/detect", summary="LibreTranslate: which of the served languages q is in")
async def detect(request: Request) -> list[dict[str, Any]]:
    fields = await _fields(request)
    check_key(request, fields)
    return await libretranslate.detect(request.app.state.service, fields)


@router.get("/listPairs", summary="Apertium APY: the language pairs, under each of their codes")
async def list_pairs(request: Request) -> dict[str, Any]:
    pairs = [
        {"sourceLanguage": source, "targetLanguage": target} for source, target in _pairs(request, three_letter=True)
    ]
    return _apertium_answer([{side: code.replace("-", "_") for side, code in pair.items()} for pair in pairs])


@router.get("/languages", summary="LibreTranslate: the languages, each with those that it is translated into")
async def languages(request: Request) -> list[dict[str, Any]]:
    pairs = _pairs(request, three_letter=False)
    return [
        {"code": code, "name": _name(code), "targets": [target for source, target in pairs if source == code]}
        for code in dict.fromkeys([*(source for source, _ in pairs), *(target for _, target in pairs)])
    ]


async def _apertium(request: Request, fields: dict[str, Any]) -> dict[str, Any]:
    """Errors travel in the body with HTTP 200: OmegaT shows those, and takes any other status for a dead server."""
    try:
        check_key(request, fields)
        source, _, target = str(fields.get("langpair", "")).partition("|")
        if not isinstance(fields.get("q"), str) or not target:
            raise RefusedError(HTTPStatus.BAD_REQUEST, "Give the fields q and langpair, such as en|fr.")
        service: Service = request.app.state.service
        ((translation, _),) = await service.translate_texts(service.engine_for(source, target), [fields["q"]])
        return _apertium_answer({"translatedText": translation})
    except (RefusedError, TmgraftError) as error:
        status = error.status if isinstance(error, RefusedError) else HTTPStatus.SERVICE_UNAVAILABLE
        return _apertium_answer({"translatedText": None}, status, str(error))


def _apertium_answer(data: Any, status: HTTPStatus = HTTPStatus.OK, details: str | None = None) -> dict[str, Any]:
    return {"responseData": data, "responseDetails": details, "responseStatus": int(status)}


async def _fields(request: Request) -> dict[str, Any]:
    fields: dict[str, Any] = dict(request.query_params)
    if request.method == "GET":
        return fields
    if "json" not in request.headers.get("content-type", ""):
        if "urlencoded" in request.headers.get("content-type", ""):  # Starlette would read raw bytes as Latin-1
            form = FormData(_form_fields(await request.body()))
        else:
            form = await request.form(max_part_size=LARGEST_BODY)
        return fields | dict(form) | ({"q": form.getlist("q")} if len(form.getlist("q")) > 1 else {})
    try:
        return fields | json.loads(await request.body())
    except ValueError, TypeError, RecursionError:
        raise RefusedError(HTTPStatus.BAD_REQUEST, "The body is not a JSON object.") from None


def _form_fields(body: bytes) -> list[Any]:
    try:
        return parse_qsl(body.decode(), keep_blank_values=True, errors="strict", max_num_fields=2 * MOST_SEGMENTS)
    except ValueError:
        raise RefusedError(HTTPStatus.BAD_REQUEST, "The form is not in UTF-8, or has too many fields.") from None


def _pairs(request: Request, three_letter: bool) -> list[tuple[str, str]]:
    service: Service = request.app.state.service
    sides = (service.languages[one] for one in service.engines)
    pairs = (
        pair
        for source, target in sides
        for pair in product(offered_codes(source, three_letter), offered_codes(target, three_letter))
    )
    return list(dict.fromkeys(pairs))


def _name(code: str) -> str:
    from babel import Locale

    return str(Locale("en").languages.get(primary_language(code), code))
