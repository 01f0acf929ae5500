"""LibreTranslate's protocol, which Weblate and many other tools speak."""

from http import HTTPStatus
from typing import Any

from tmgraft.core.languages import closeness, primary_language
from tmgraft.engine.engine import Engine
from tmgraft.server.detection import detect_language
from tmgraft.server.service import RefusedError, Service, check_size

# Weblate sends this to any service that it sets up, whatever the languages of its projects.
PROBE = (["test"], "en", "de")
FORMATS = {"text": (), "html": ("html",)}
# Alternatives are the other modes' translations, unless they have a warning that the answer has not.
OTHER_MODES = ("hybrid", "xml", "direct", "tm")


async def translate(service: Service, fields: dict[str, Any]) -> dict[str, Any]:
    texts, source, target = _texts(fields), fields.get("source"), fields.get("target")
    if not isinstance(source, str) or not isinstance(target, str):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "Give the fields q, source and target, as text.")
    syntax, count = FORMATS.get(str(fields.get("format") or "text")), str(fields.get("alternatives") or 0)
    if syntax is None or not count.isdecimal():
        raise RefusedError(HTTPStatus.BAD_REQUEST, "The format must be text or html, and alternatives a number.")
    answer: dict[str, list[Any]] = {}
    if source == "auto":
        engines = [one for one in service.engines if closeness(target, one.target_language)] or service.engines
        ranked = await service.run(lambda: detect_language(engines, texts))
        detected = next(
            one
            for one in ranked
            if any(one["language"] == primary_language(engine.source_language) for engine in engines)
        )
        source, answer["detectedLanguage"] = detected["language"], [detected] * len(texts)
    if (texts, source, target) == PROBE and not service.find(source, target):
        answer["translatedText"] = texts
    else:
        engine = service.engine_for(source, target)
        found = await service.translate_texts(engine, texts, syntax)
        answer["translatedText"] = [text for text, _ in found]
        if int(count[:9]):
            answer["alternatives"] = await _alternatives(service, engine, texts, syntax, found, int(count[:9]))
    return {name: values if isinstance(fields["q"], list) else values[0] for name, values in answer.items()}


async def detect(service: Service, fields: dict[str, Any]) -> list[dict[str, Any]]:
    texts = _texts(fields)
    return await service.run(lambda: detect_language(service.engines, texts))


def _texts(fields: dict[str, Any]) -> list[str]:
    texts: list[Any] = fields["q"] if isinstance(fields.get("q"), list) else [fields.get("q")]
    if not all(isinstance(text, str) for text in texts):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "Give the fields q, source and target, as text.")
    check_size(texts)
    return texts


async def _alternatives(
    service: Service,
    engine: Engine,
    texts: list[str],
    syntax: tuple[str, ...],
    found: list[tuple[str, set[str]]],
    count: int,
) -> list[list[str]]:
    others = [
        await service.translate_texts(engine, texts, syntax, mode)
        for mode in OTHER_MODES
        if mode != engine.default_mode
    ]
    return [
        list(dict.fromkeys(other for other, more in own if other != text and more <= kinds))[:count]
        for (text, kinds), *own in zip(found, *others, strict=True)
    ]
