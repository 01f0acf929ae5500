"""Ask an endpoint that speaks OpenAI's protocol for chat completions. The key goes into one header and nowhere else."""

import json
import os
import random
import time
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any

from tmgraft.core.errors import SettingsError
from tmgraft.core.extras import require_extra
from tmgraft.nmt.endpoint import KEY_VARIABLE, Endpoint

TIMEOUT_VARIABLE, TIMEOUT_SECONDS = "TMGRAFT_LLM_TIMEOUT", 120.0
TRIES, FIRST_WAIT, LONGEST_WAIT = 4, 0.5, 60.0
# After a request has failed in all its tries, none is sent for so many seconds.
REST_SECONDS = 60.0
RETRIED, REFUSED, MALFORMED = (408, 409, 429), (401, 402, 403, 404, 405), (400, 422)
LARGEST_ANSWER, LONGEST_QUOTE = 1 << 20, 200


class NoAnswerError(Exception):
    """The endpoint gave no answer this time. A later run may get one."""


class ChatClient:
    def __init__(self, endpoint: Endpoint) -> None:
        require_extra("llm", "--llm")
        import httpx

        self._endpoint, self._key = endpoint, os.environ.get(KEY_VARIABLE, "").strip()
        if not self._key.isascii() or not self._key.isprintable():
            raise SettingsError(f"{KEY_VARIABLE} holds a character that no key has. Set it again.")
        self._timeout, self._errors = _timeout(), httpx.HTTPError
        self._http = httpx.Client(
            headers={"Authorization": f"Bearer {self._key}"} if self._key else {}, timeout=self._timeout
        )
        self._unsupported: set[str] = set()
        self._resting_until, self._last_failure = 0.0, ""

    def ask(self, instructions: str, question: str, options: Mapping[str, Any]) -> str:
        """Return the text of the answer, which is empty for a refusal. Options that are rejected are dropped."""
        if time.monotonic() < self._resting_until:
            raise NoAnswerError(self._last_failure)
        messages = [{"role": "system", "content": instructions}, {"role": "user", "content": question}]
        tries = 0
        while True:
            given = {name: value for name, value in options.items() if name not in self._unsupported}
            status, headers, body = self._post({"model": self._endpoint.model, "messages": messages, **given})
            if status == 200:
                return self._without_key(_content(body))
            said = f"HTTP {status}: {self._reason(body)}" if status else body
            if status in REFUSED or 300 <= status < 400 or "insufficient_quota" in body:
                raise SettingsError(
                    f"{self._endpoint.host} refused the request ({said}). Check --llm, --llm-model and {KEY_VARIABLE}."
                )
            if status in MALFORMED and (named := {name for name in given if name in body}):
                self._unsupported |= named
                continue
            if status and status not in RETRIED and status < 500:
                raise NoAnswerError(said)
            wait = _retry_after(headers) or FIRST_WAIT * 2**tries * random.uniform(0.75, 1)
            if (tries := tries + 1) == TRIES or wait > LONGEST_WAIT:
                self._resting_until, self._last_failure = time.monotonic() + max(REST_SECONDS, wait), said
                raise NoAnswerError(said)
            time.sleep(wait)

    def _post(self, request: Mapping[str, Any]) -> tuple[int, Mapping[str, str], str]:
        """Without a whole response in time, the status is 0 and the body says what happened."""
        deadline, body = time.monotonic() + self._timeout, b""
        try:
            with self._http.stream("POST", self._endpoint.url, json=request) as response:
                for chunk in response.iter_bytes():
                    if len(body := body + chunk) > LARGEST_ANSWER:
                        raise NoAnswerError("the answer is over 1 MB")
                    if time.monotonic() > deadline:
                        return 0, {}, f"no whole answer in {self._timeout:g} s"
        except self._errors as error:
            is_late = "Timeout" in type(error).__name__
            return 0, {}, f"no answer in {self._timeout:g} s" if is_late else f"no connection to {self._endpoint.host}"
        return response.status_code, response.headers, body.decode(errors="replace")

    def _reason(self, body: str) -> str:
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            body = str(json.loads(body)["error"]["message"])
        return "".join(filter(str.isprintable, " ".join(self._without_key(body).split())))[:LONGEST_QUOTE]

    def _without_key(self, text: str) -> str:
        """Local servers are often given a dummy key such as `x` or `none`, which is no secret but may be a word."""
        return (
            text.replace(self._key, "[key]") if self._key and not (self._key.isalpha() and len(self._key) < 9) else text
        )


def _content(body: str) -> str:
    try:
        content = json.loads(body)["choices"][0]["message"]["content"]
    except ValueError, LookupError, TypeError, RecursionError:
        raise NoAnswerError("the answer is not a chat completion") from None
    return content if isinstance(content, str) else ""


def _retry_after(headers: Mapping[str, str]) -> float:
    """Return the seconds that the endpoint asks us to wait, given as a number or as a date; or else 0."""
    for name, unit in (("retry-after-ms", 1000), ("retry-after", 1)):
        with suppress(ValueError):
            return max(0.0, float(headers.get(name, "")) / unit)
    with suppress(ValueError, TypeError):
        return max(0.0, (parsedate_to_datetime(headers.get("retry-after", "")) - datetime.now(UTC)).total_seconds())
    return 0.0


def _timeout() -> float:
    with suppress(ValueError):
        if 0 < (seconds := float(os.environ.get(TIMEOUT_VARIABLE) or TIMEOUT_SECONDS)) < 1e6:
            return seconds
    raise SettingsError(f"{TIMEOUT_VARIABLE} must be a positive number of seconds.")
