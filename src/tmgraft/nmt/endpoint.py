"""The address of a chat endpoint. It belongs to one run, and is never stored in an engine."""

from typing import NamedTuple
from urllib.parse import urlsplit

from tmgraft.core.errors import SettingsError

KEY_VARIABLE = "TMGRAFT_LLM_KEY"
ROUTE = "/chat/completions"


class Endpoint(NamedTuple):
    url: str
    model: str

    @classmethod
    def checked(cls, url: str, model: str) -> Endpoint:
        """`url` may be the server's, its API's (`…/v1`), or that of the route itself."""
        try:
            parts = urlsplit(url)
            is_sound = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
        except ValueError:
            is_sound = False
        if not is_sound:
            raise SettingsError("--llm needs an address such as http://localhost:8080/v1.")
        if "@" in parts.netloc:
            raise SettingsError(f"The address after --llm holds a password. Put the key in {KEY_VARIABLE} instead.")
        path = parts.path.rstrip("/").removesuffix(ROUTE) or "/v1"
        return cls(parts._replace(path=path + ROUTE).geturl(), model)

    @property
    def host(self) -> str:
        """What messages call the endpoint. They leave out its path and query, which might hold a secret."""
        return urlsplit(self.url).netloc
