"""The editor's routes: every format's download, and bad input."""

import sqlite3
import time

import httpx
import pytest
from formats.structures import HTML, MARKDOWN, WORD, document_of
from lxml import etree

from tmgraft.errors import StoreError
from tmgraft.review.store import JobStore

pytestmark = pytest.mark.xdist_group("server")
XLIFF_2 = """<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="fr"><file id="f">
<unit id="a"><segment state="translated" subState="tmgraft:needs-review">
<source>Go <pc id="1">up</pc> <ph id="2"/></source>
<target><ph id="2"/> <pc id="1">Monter</pc></target></segment></unit>
<unit id="b"><segment><source>Go down</source></segment></unit></file></xliff>"""
TRADOS = """<xliff xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0"
 version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" source-language="en" target-language="fr" datatype="x"><body><trans-unit id="u">
<source>Go up. Go down.</source>
<seg-source><mrk mtype="seg" mid="1">Go up.</mrk> <mrk mtype="seg" mid="2">Go down.</mrk></seg-source>
<sdl:seg-defs><sdl:seg id="1"/><sdl:seg id="2"/></sdl:seg-defs></trans-unit></body></file></xliff>"""


class Job:
    def __init__(self, url, name, content):
        made = httpx.post(f"{url}api/jobs", params={"name": name}, content=content, timeout=60)
        self.client = httpx.Client(base_url=f"{url}api/jobs/{made.json()['id']}", timeout=60)
        deadline = time.monotonic() + 60
        while (status := self.client.get("rows").json())["progress"]["to_draft"]:
            assert time.monotonic() < deadline and not status["fault"]
            time.sleep(0.05)
        self.rows = status["page"]

    def save(self, number, parts, confirm=True):
        edit = {"version": self.rows[number - 1]["version"], "fields": [parts], "confirm": confirm}
        row = self.client.put(f"rows/{number}", json=edit).json()["row"]
        if confirm and row["state"] != "confirmed":
            edit |= {"version": row["version"], "accepted": [one["message"] for one in row["warnings"]]}
            row = self.client.put(f"rows/{number}", json=edit).json()["row"]
        self.rows[number - 1] = row
        return row

    def download(self, **query):
        return self.client.get("download", params=query).raise_for_status().content


@pytest.fixture(scope="module")
def url(copy_engine, serving, tmp_path_factory):
    with serving(copy_engine(tmp_path_factory.mktemp("jobs") / "engine")) as server:
        yield server.url


def test_xliff_2_offers_its_unreviewed_target_with_its_tags_and_confirming_clears_the_mark(url):
    job = Job(url, "a.xlf", XLIFF_2)
    (field,) = job.rows[0]["fields"]
    assert (job.rows[0]["state"], [one["tag"] for one in field["text"] if "tag" in one]) == ("fuzzy", [2, 0, 1])
    assert job.save(1, field["text"])["state"] == "confirmed"
    first, second = etree.fromstring(job.download()).iter("{*}segment")
    assert (dict(first.attrib), second.get("subState")) == ({"state": "translated"}, "tmgraft:needs-review")
    assert [(one.get("id"), one.text) for one in first.find("{*}target")] == [("2", None), ("1", "Monter")]


def test_an_edit_with_unsound_tags_is_not_confirmed_but_keeps_its_words_in_a_sound_file(url):
    job = Job(url, "a.xlf", XLIFF_2)
    assert job.save(1, [{"code": "", "tag": 1}, "En haut", {"code": "", "tag": 0}])["state"] == "edited"
    target = etree.fromstring(job.download()).find(".//{*}target")
    assert (target.text, [one.get("id") for one in target]) == ("En haut", ["1", "2"])


def test_a_unit_of_trados_is_translated_only_when_each_of_its_segments_is(url):
    job, states = Job(url, "a.sdlxliff", TRADOS), []
    for number in (1, 2):
        job.save(number, [f"Aller {number * 'x'}."])
        root = etree.fromstring(job.download())
        states.append([root.find(".//{*}target").get("state"), *(one.get("conf") for one in root.iter("{*}seg"))])
    assert states == [["needs-review-translation", "Translated", "Draft"], ["translated", "Translated", "Translated"]]


@pytest.mark.parametrize(
    ("name", "content"), [("a.md", MARKDOWN.encode()), ("a.html", HTML.encode()), ("a.docx", WORD)]
)
def test_a_document_comes_back_with_the_edit(url, name, content):
    job = Job(url, name, content)
    job.save(1, ["Zut ", *job.rows[0]["fields"][0]["text"]], confirm=False)
    segments = document_of(name, job.download()).segments
    assert (segments[0].text.startswith("Zut "), len(segments)) == (True, len(job.rows))


def test_lines_keep_their_places_and_a_tmx_says_which_units_are_a_machines(url):
    job = Job(url, "a.txt", "Go left\n\nOpen the file\nGo right\n")
    job.save(1, ["À gauche"])
    job.save(3, ["À droite"], confirm=False)
    assert job.download().decode() == "À gauche\n\nOuvrir le fichier\nÀ droite\n"
    units = etree.fromstring(job.download(as_tmx=True)).iter("tu")
    assert [one.findtext("prop[@type='x-origin']") for one in units] == [None, "machine translation", "unconfirmed"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.po", 'msgid "a"\nmsgstr "b"\n', "nothing that needs a translation"),
        ("a.xlf", "<xliff><file>", "a.xlf"),
        ("a.json", '{"a": "b"}', "tmgraft init"),
        ("a.txt", "a\n" * 50_001, "over 50,000 segments"),
    ],
    ids=["finished", "broken", "locale file", "too long"],
)
def test_a_file_that_makes_no_job_is_refused_with_its_cause_and_leaves_none(url, name, content, cause):
    before = httpx.get(f"{url}api/jobs").json()
    answer = httpx.post(f"{url}api/jobs", params={"name": name}, content=content, timeout=60)
    assert (answer.status_code, cause in answer.json()["error"]) == (400, True)
    assert [one["id"] for one in httpx.get(f"{url}api/jobs").json()["jobs"]] == [one["id"] for one in before["jobs"]]


def test_a_bad_edit_changes_nothing(url):
    job = Job(url, "a.txt", "Open the file")
    edits = [(1, 5, [["a"]]), (1, 0, []), (1, 0, [[{"code": "", "tag": 3}]]), (2, 0, [["a"]]), (1, 0, [["a" * 20_001]])]
    answers = [job.client.put(f"rows/{row}", json={"version": n, "fields": fields}) for row, n, fields in edits]
    assert [one.status_code for one in answers] == [409, 400, 400, 400, 413]
    assert job.download() == b"Ouvrir le fichier\n"
    job.client.delete(str(job.client.base_url).rstrip("/"))
    assert job.client.get("rows").status_code == 404


def test_jobs_need_the_key(copy_engine, serving, tmp_path):
    with serving(copy_engine(tmp_path / "engine"), "--jobs", tmp_path / "mine.sqlite", key="secret") as server:
        assert {httpx.get(f"{server.url}api/jobs{path}").status_code for path in ("", "/x/rows", "/x/download")} == {
            403
        }
        made = httpx.post(
            f"{server.url}api/jobs?name=a.txt", content="Open", headers={"Authorization": "Bearer secret"}
        )
    assert [one.id for one in JobStore(tmp_path / "mine.sqlite").jobs()] == [made.json()["id"]]


def test_a_damaged_file_of_jobs_or_a_later_releases_is_named_and_left_alone(tmp_path):
    (tmp_path / "damaged").write_bytes(b"no database" * 100)
    sqlite3.connect(tmp_path / "later").execute("PRAGMA user_version = 2").connection.close()
    for name, cause in (("damaged", "cannot be used"), ("later", "a later tmgraft")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(StoreError, match=cause):
            JobStore(tmp_path / name).jobs()
        assert (tmp_path / name).read_bytes() == before
