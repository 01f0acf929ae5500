"""Weblate's own connector classes and its check that finds tags, without its database and native libraries."""

import sys
import zipfile
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

REAL = {
    *("weblate", "weblate.machinery", "weblate.checks", "weblate.utils"),
    *(f"weblate.machinery.{name}" for name in ("base", "apertium", "libretranslate", "types")),
    *(f"weblate.checks.{name}" for name in ("base", "markup", "utils")),
    *(f"weblate.utils.{name}" for name in ("classloader", "docs", "outbound", "requests", "xml")),
}


class StandIns(MetaPathFinder, Loader):
    """Every other module of Weblate is a mock, and so are the libraries of its hashes and its languages."""

    def find_spec(self, name, path, target=None):
        is_mocked = name.partition(".")[0] in ("siphashc", "weblate", "weblate_language_data") and name not in REAL
        return ModuleSpec(name, self, is_package=True) if is_mocked else None

    def create_module(self, spec):
        return MagicMock(__path__=[], USER_AGENT="Weblate", get_site_url=lambda: "http://127.0.0.1/")

    def exec_module(self, module):
        pass


def load():
    wheel = max(Path(sys.prefix).glob("weblate/weblate-2*.whl"), default=None)
    if not wheel or not zipfile.is_zipfile(wheel):
        pytest.skip("Weblate's wheel is absent; `make test` fetches it")
    import django.conf

    if not django.conf.settings.configured:
        django.conf.settings.configure(USE_I18N=False, ALLOWED_MACHINERY_DOMAINS=[])
        sys.meta_path.insert(0, StandIns())
        sys.path.append(str(wheel))
    from weblate.checks import markup, utils
    from weblate.machinery import apertium, base, libretranslate

    utils.CHECKS = {"xml-tags": markup.XMLTagsCheck()}
    base.BatchMachineTranslation.cache_translations = False
    return SimpleNamespace(
        LibreTranslate=libretranslate.LibreTranslateTranslation, Apertium=apertium.ApertiumAPYTranslation
    )


def suggestions(connector, texts, source="en", target="fr"):
    """What Weblate would offer for each string of a component whose strings are XML."""
    flags = MagicMock(**{"__contains__": lambda _, flag: flag == "xml-text", "has_any.return_value": False})
    units = [(text, SimpleNamespace(all_flags=flags, source=text)) for text in texts]
    found = connector._translate(source, target, units)
    return [found[text][0]["text"] for text in texts], [connector.cleanup_text(*unit)[0] for unit in units]
