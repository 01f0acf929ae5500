"""The protocols that CAT tools already speak: Apertium's APY and LibreTranslate's. They share the path /translate."""

import json
from functools import cache
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from tmgraft.core.errors import TmgraftError
from tmgraft.core.languages import normalise_language, primary_language
from tmgraft.server.guard import check_key
from tmgraft.server.service import LARGEST_BODY, RefusedError, Service

router = APIRouter(tags=["CAT tools"])


@router.get("/translate", summary="Apertium APY: q, langpair (such as en|fr or eng|fra), key")
@router.post("/translate", summary="LibreTranslate: q (a text or a list), source, target, api_key; or APY's fields")
async def translate(request: Request) -> JSONResponse:
    service: Service = request.app.state.service
    fields = await _fields(request)
    if "langpair" in fields or (request.method == "GET" and "target" not in fields):
        return JSONResponse(await _apertium(request, fields))
    check_key(request, fields)
    text = fields.get("q")
    texts: list[Any] = text if isinstance(text, list) else [text]
    if not all(isinstance(value, str) for value in [*texts, fields.get("source"), fields.get("target")]):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "Give the fields q, source and target, as text.")
    translations = await service.translate_texts(texts, fields["source"], fields["target"])
    return JSONResponse({"translatedText": translations if isinstance(text, list) else translations[0]})


@router.get("/listPairs", summary="Apertium APY: the language pair, under each of its codes")
async def list_pairs(request: Request) -> dict[str, Any]:
    sources, targets = _codes(request, three_letter=True)
    pairs = [{"sourceLanguage": source, "targetLanguage": target} for source in sources for target in targets]
    return _apertium_answer([{side: code.replace("-", "_") for side, code in pair.items()} for pair in pairs])


@router.get("/languages", summary="LibreTranslate: the two languages")
async def languages(request: Request) -> list[dict[str, Any]]:
    sources, targets = _codes(request, three_letter=False)
    return [
        {"code": code, "name": _name(code), "targets": targets if code in sources else []}
        for code in dict.fromkeys([*sources, *targets])
    ]


async def _apertium(request: Request, fields: dict[str, Any]) -> dict[str, Any]:
    """Errors travel in the body with HTTP 200: OmegaT shows those, and takes any other status for a dead server."""
    try:
        check_key(request, fields)
        source, _, target = str(fields.get("langpair", "")).partition("|")
        if not isinstance(fields.get("q"), str) or not target:
            raise RefusedError(HTTPStatus.BAD_REQUEST, "Give the fields q and langpair, such as en|fr.")
        translations = await request.app.state.service.translate_texts([fields["q"]], source, target)
        return _apertium_answer({"translatedText": translations[0]})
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
        form = await request.form(max_part_size=LARGEST_BODY)
        return fields | dict(form) | ({"q": form.getlist("q")} if len(form.getlist("q")) > 1 else {})
    try:
        return fields | json.loads(await request.body())
    except (ValueError, TypeError, RecursionError):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "The body is not a JSON object.") from None


def _codes(request: Request, three_letter: bool) -> list[list[str]]:
    engine, sides = request.app.state.service.engine, []
    for language in (engine.source_language, engine.target_language):
        primary, _, region = normalise_language(language).partition("-")
        regional = [f"{primary}-{region.upper() if len(region) == 2 else region.title()}"] if region else []
        sides.append([primary, *regional, *(_three_letter_codes(primary) if three_letter else [])])
    return sides


@cache
def _three_letter_codes(code: str) -> list[str]:
    from babel.core import get_global

    return sorted(alias for alias, found in get_global("language_aliases").items() if found == code and len(alias) == 3)


def _name(code: str) -> str:
    from babel import Locale

    return str(Locale("en").languages.get(primary_language(code), code))
