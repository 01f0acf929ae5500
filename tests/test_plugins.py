"""Another package adds a format and a mode, with one entry point each."""

import base64
import subprocess
import sys

import httpx
import pytest
from servers import serving

PLUGIN = """
from tmgraft.drafting.mode import Mode
from tmgraft.formats.entries import Document, Entry
from tmgraft.formats.format import Format
from tmgraft.formats.segment import Segment
from tmgraft.text.types import TextDraft


class Shouting(Mode):
    def draft(self, sentences):
        drafts = self.fallback.draft(sentences)
        return [[TextDraft(" ".join(draft.words).upper())] for (draft,) in drafts]


class KeyValueDocument(Document):
    def __init__(self, entries):
        self.entries = entries

    def filled(self, translations, notes=()):
        pairs = zip(self.entries, translations)
        return "".join(f"{old.key}={(new or old.source).native()}\\n" for old, new in pairs).encode()


class KeyValue(Format):
    title, suffixes = "a list of keys and values", (".kv",)

    def parts(self, file):
        pairs = (line.split("=", 1) for line in "".join(file.reader()).splitlines())
        return [KeyValueDocument([Entry(Segment(text), key=key) for key, text in pairs])]
"""
ENTRY_POINTS = "[tmgraft.modes]\nshout = plugin:Shouting\n[tmgraft.formats]\nkv = plugin:KeyValue\n"
JOB, FILLED = "menu.open=Open the hidden file\n", "menu.open=OUVRIR LE FICHIER MASQUÉ\n"


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    (tmp_path / "plugin.py").write_text(PLUGIN)
    (metadata := tmp_path / "plugin-1.dist-info").mkdir()
    (metadata / "METADATA").write_text("Name: plugin\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text(ENTRY_POINTS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))


def test_both_work_from_the_command_line(built, tmp_path):
    (tmp_path / "menu.kv").write_text(JOB)
    command = [sys.executable, "-m", "tmgraft", "translate", built, tmp_path / "menu.kv", "--mode", "shout"]
    assert subprocess.check_output(command, encoding="utf-8") == FILLED


def test_both_work_over_http(built):
    with serving(built) as server:
        answer = httpx.post(server.url + "api/document?name=menu.kv&mode=shout", content=JOB, timeout=60).json()
        assert "shout" in httpx.get(server.url + "health").json()["modes"]
    assert (base64.b64decode(answer["file"]).decode(), answer["segments"][0]["key"]) == (FILLED, "menu.open")
