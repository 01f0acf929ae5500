"""Open the editor, and serve engines to CAT tools. An API key is read from TMGRAFT_API_KEY."""

import argparse
import ipaddress
import os
import socket
import sys
from functools import partial
from pathlib import Path

from tmgraft.cli.common import add_cores, add_database, add_llm
from tmgraft.core.errors import SettingsError
from tmgraft.core.extras import require_extra
from tmgraft.engine.engine import Engine
from tmgraft.engine.kernels import compile_kernels
from tmgraft.engine.manifest import find_engine
from tmgraft.formats.memories import read_glossary
from tmgraft.project.config import CONFIG
from tmgraft.project.layout import inside
from tmgraft.project.project import Project

KEY_VARIABLE = "TMGRAFT_API_KEY"
DEFAULT_PORT = 2737


def add_arguments(parser: argparse.ArgumentParser) -> None:
    served = "a build or engine for each language pair (default: the project in tmgraft.yaml)"
    parser.add_argument("folders", type=Path, nargs="*", metavar="DIR", help=served)
    parser.add_argument("--jobs", type=Path, metavar="FILE", help="where the editor keeps jobs (default: in DIR)")
    parser.add_argument("--host", default="127.0.0.1", help=f"any address but loopback needs {KEY_VARIABLE}")
    parser.add_argument("--port", type=int, default=DEFAULT_PORT, metavar="N", help="0 takes a free one")
    add_database(parser, "match against, and save corrections to,")
    parser.add_argument("--glossary", type=Path, metavar="FILE", help="terms to force, as TBX or a table")
    add_llm(parser)
    add_cores(parser)


def run(arguments: argparse.Namespace) -> None:
    key, host = os.environ.get(KEY_VARIABLE) or None, arguments.host
    if key is None and not _is_loopback(host):
        raise SettingsError(f"To listen on {host}, where others can connect, set {KEY_VARIABLE} to a secret.")
    if not arguments.folders and not Path(CONFIG).exists():
        raise SettingsError(f"Name a build to serve, or run this in a project that has a {CONFIG}.")
    project = None if arguments.folders else Project()
    if project and arguments.database:
        raise SettingsError("--database is for serving a build. A project's memory is its own files.")
    if project and project.config.glossary and not arguments.glossary:
        arguments.glossary = inside(project.root, project.config.glossary)
    require_extra("server", "The server")
    import uvicorn

    from tmgraft.server.app import make_app
    from tmgraft.server.service import LARGEST_REQUEST_LINE, Service

    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, arguments.port), family=family)
    except (OSError, OverflowError) as error:
        raise SettingsError(f"Cannot listen on {host}, port {arguments.port} ({error}). Try another --port.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    parts = {part.name for folder in arguments.folders for part in find_engine(folder).iterdir()}
    compile_kernels(parts, arguments.cores)  # it forks, so it must come before the server's threads
    service = Service(arguments.folders, arguments.cores, arguments.database, partial(_set_up, arguments))
    app = make_app(service, key, project, arguments.jobs)
    address = f"[{host}]" if ":" in host else host
    print(f"Serving on http://{address}:{listener.getsockname()[1]}/", file=sys.stderr, flush=True)
    # An access log would hold the segments, which Apertium's protocol puts in the URL.
    config = uvicorn.Config(
        app, access_log=False, log_level="warning", h11_max_incomplete_event_size=LARGEST_REQUEST_LINE
    )
    uvicorn.Server(config).run([listener])


def _set_up(arguments: argparse.Namespace, engine: Engine) -> None:
    engine.use_llm(arguments.llm, arguments.llm_model)
    engine.load_mode(engine.default_mode)  # a missing library should stop the start, and not a request
    if arguments.glossary:
        engine.glossary = read_glossary(arguments.glossary, engine.source_language, engine.target_language, None)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
