import asyncio
import base64
import json
import time
from http.client import HTTPConnection
from threading import Event
from urllib.parse import quote_plus, urlsplit

import httpx
import pytest
from libretranslatepy import LibreTranslateAPI

from tmgraft.cli.main import main
from tmgraft.formats.segment import Segment
from tmgraft.server.service import LARGEST_BODY, LONGEST_QUEUE, LONGEST_SEGMENT, RefusedError, Service, check_size

pytestmark = pytest.mark.xdist_group("server")
SOURCE, TARGET = "Open the file", "Ouvrir le fichier"


def as_omegat(url, text, pair, key=""):
    """OmegaT leaves the bar unescaped, so this goes round the URL tidying of ordinary clients."""
    connection = HTTPConnection(urlsplit(url).netloc)
    connection.request("GET", f"/translate?q={quote_plus(text)}&markUnknown=no&langpair={pair}&key={key}")
    response = connection.getresponse()
    assert response.status == 200
    return json.load(response)


def test_libretranslatepy_translates(url):
    client = LibreTranslateAPI(url)
    assert client.translate(SOURCE, "en", "fr") == TARGET
    assert [(one["code"], one["name"]) for one in client.languages()] == [("en", "English"), ("fr", "French")]


def test_omegat_gets_translations_and_errors_in_the_body(url):
    answer = as_omegat(url, "Print the <g1>folder</g1>", "en_US|fr")
    assert answer["responseStatus"] == 200
    assert answer["responseData"]["translatedText"] == "Imprimer le <g1>dossier</g1>"
    refusal = as_omegat(url, SOURCE, "en|de")
    assert (refusal["responseStatus"], refusal["responseData"]) == (400, {"translatedText": None})
    assert "en to fr" in refusal["responseDetails"]


def test_weblate_works_by_either_protocol(url):
    pairs = httpx.get(url + "listPairs").json()["responseData"]
    assert {("en", "fr"), ("eng", "fra")} <= {(pair["sourceLanguage"], pair["targetLanguage"]) for pair in pairs}
    answer = httpx.get(url + "translate", params={"langpair": "eng|fra", "q": SOURCE, "markUnknown": "no"})
    assert answer.json()["responseData"]["translatedText"] == TARGET
    fields = {"api_key": "", "q": SOURCE, "source": "en", "target": "fr"}
    assert httpx.post(url + "translate", data=fields).json() == {"translatedText": TARGET}
    assert httpx.post(url + "translate", json=fields | {"q": [SOURCE, ""]}).json() == {"translatedText": [TARGET, ""]}


def test_our_route_gives_what_the_command_prints(url, built, tmp_path, capsys):
    (tmp_path / "in.txt").write_text("Print the hidden <b>folder</b> now.\n")
    main(["translate", str(built), str(tmp_path / "in.txt"), "--json"])
    answer = httpx.post(url + "api/translate", json={"segments": ["Print the hidden <b>folder</b> now."]})
    assert answer.json() == [json.loads(capsys.readouterr().out)]
    assert "/api/translate" in httpx.get(url + "openapi.json").json()["paths"]
    assert "POST /api/corrections" in httpx.get(url + "docs").text


def test_syntax_is_kept_on_every_route_and_may_be_named(url):
    message = "{kind, select, file {%s} table {%s} other {%s}}"
    fields = {"q": message % ((SOURCE,) * 3), "source": "en", "target": "fr"}
    assert httpx.post(url + "translate", json=fields).json() == {"translatedText": message % ((TARGET,) * 3)}
    asked = (
        {"segments": ["Open the fol_der", "Open %(name"], "syntax": names} for names in (["printf"], ["underscore"])
    )
    (other, malformed), (named, _) = (httpx.post(url + "api/translate", json=body).json() for body in asked)
    assert ("fol_der" in other["text"], named["text"]) == (True, "Ouvrir le dossier")
    assert [warning["kind"] for warning in malformed["warnings"]] == ["syntax"]


def test_a_file_is_filled(url):
    answer = httpx.post(url + "api/document?name=a.po", content=f'msgid "{SOURCE}"\nmsgstr ""\n').json()
    assert f'#, fuzzy\nmsgid "{SOURCE}"\nmsgstr "{TARGET}"' in base64.b64decode(answer["file"]).decode()


@pytest.mark.parametrize(
    ("path", "request_options", "status", "cause"),
    [
        ("translate", {"json": {"q": 5, "source": "en", "target": "fr"}}, 400, "as text"),
        ("translate", {"json": [1]}, 400, "JSON object"),
        ("api/translate", {"json": {}}, 422, "segments"),
        ("api/translate", {"json": {"segments": ["a"], "mode": "magic"}}, 400, "no mode"),
        ("api/translate", {"json": {"segments": ["a" * (LONGEST_SEGMENT + 1)]}}, 413, "characters"),
        ("api/translate", {"json": {"segments": ["a"], "syntax": ["magic"]}}, 400, "no syntax"),
        ("translate", {"json": {"q": "<b>" * 101 + "a" + "</b>" * 101, "source": "en", "target": "fr"}}, 413, "nested"),
        ("api/document?name=a.tmx", {"content": "<tmx><tu>"}, 400, "a.tmx, line 1"),
        ("api/document?name=a", {"content": iter([b"a" * LARGEST_BODY, b"a"])}, 413, "bytes"),
        ("api/corrections", {"json": {"source": "a", "translation": ""}}, 400, "needs text"),
        ("api/corrections", {"json": {}, "headers": {"Origin": "http://other.invalid"}}, 403, "API key"),
        ("api/corrections", {"json": {}, "headers": {"Host": "other.invalid"}}, 403, "API key"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(url, path, request_options, status, cause):
    answer = httpx.post(url + path, **request_options)
    assert (answer.status_code, cause in answer.json()["error"]) == (status, True)


def test_other_addresses_need_a_key(built, monkeypatch, capsys):
    monkeypatch.delenv("TMGRAFT_API_KEY", raising=False)
    assert main(["serve", str(built), "--host", "0.0.0.0"]) == 1
    assert "TMGRAFT_API_KEY" in capsys.readouterr().err


def test_the_queue_is_bounded(built):
    async def flood(service, gate):
        waiting = [asyncio.create_task(service.run(gate.wait)) for _ in range(LONGEST_QUEUE)]
        await asyncio.sleep(0)
        try:
            with pytest.raises(RefusedError, match="waiting"):
                await service.run(lambda: None)
        finally:
            gate.set()
        assert all(await asyncio.gather(*waiting))

    asyncio.run(flood(Service([built]), Event()))


def test_keys_corrections_kills_and_logs(serving, copy_engine, tmp_path):
    engine, keyed = copy_engine(tmp_path / "engine"), {"Authorization": "Bearer sesame"}
    correction = {"source": "Confidential plan", "translation": "Projet confidentiel"}
    with serving(engine, key="sesame") as server:
        assert httpx.post(server.url + "api/corrections", json=correction).status_code == 403
        assert as_omegat(server.url, "Confidential plan", "en|fr", "wrong")["responseStatus"] == 403
        assert as_omegat(server.url, "Confidential plan", "en|fr", "sesame")["responseStatus"] == 200
        assert httpx.post(server.url + "api/corrections", json=correction, headers=keyed).status_code == 201
        server.kill()
        assert "onfidenti" not in server.stderr.read()
    with serving(engine, key="sesame") as server:
        assert (
            LibreTranslateAPI(server.url, "sesame").translate("Confidential plan", "en", "fr") == "Projet confidentiel"
        )


def test_a_rebuilt_engine_is_picked_up_while_requests_are_answered(serving, copy_engine, tmp_path):
    (tmp_path / "engine").symlink_to(copy_engine(tmp_path / "old"))
    manifest = copy_engine(tmp_path / "new") / "manifest.json"
    record = json.loads(manifest.read_text())
    record["settings"]["translation"]["mode"] = "tm"
    manifest.write_text(json.dumps(record))
    with serving(tmp_path) as server, httpx.Client(base_url=server.url) as client:
        (tmp_path / "next").symlink_to(manifest.parent)
        modes = [client.post("api/translate", json={"segments": [SOURCE]}).json()[0]["mode"]]
        (tmp_path / "next").replace(tmp_path / "engine")
        while modes[-1] != "tm" and len(modes) < 3000:
            modes.append(client.post("api/translate", json={"segments": [SOURCE]}).raise_for_status().json()[0]["mode"])
            time.sleep(0.02)
    assert (modes[0], modes[-1]) == ("hybrid", "tm")


def test_libretranslates_further_fields(url):
    def post(path="translate", **fields):
        return httpx.post(url + path, json={"q": SOURCE, "source": "en", "target": "fr"} | fields)

    assert post(source="auto").json()["detectedLanguage"]["language"] == "en"
    assert len(post(source="auto", q=[SOURCE] * 2).json()["detectedLanguage"]) == 2
    assert [LibreTranslateAPI(url).detect(text)[0]["language"] for text in (SOURCE, TARGET)] == ["en", "fr"]
    assert post("detect", q="xyzzy").json()[0]["confidence"] == 0
    assert post(q="<p>Open&nbsp;the file</p>", format="html").json()["translatedText"].startswith("<p>Ouvrir")
    assert "&nbsp;" not in post(q="Open the file", format="html").json()["translatedText"]
    answer = post(q="Print the hidden filter", alternatives=2).json()
    assert len(answer["alternatives"]) <= 2
    assert answer["translatedText"] not in answer["alternatives"]
    assert [post(**fields).status_code for fields in ({"format": "pdf"}, {"alternatives": "x"})] == [400, 400]


def test_several_engines_are_served_by_language_pair_and_a_key_may_have_a_plus(serving, copy_engine, tmp_path):
    french, other = copy_engine(tmp_path / "fr"), copy_engine(tmp_path / "ca")
    manifest = json.loads((other / "manifest.json").read_text())
    manifest["settings"]["target"] = "ca"
    (other / "manifest.json").write_text(json.dumps(manifest))
    with serving(french, other, key="a+b&c") as server:
        client = httpx.Client(base_url=server.url, headers={"Authorization": "Bearer a+b&c"})
        correction = {"source": SOURCE, "translation": "Obre el fitxer"}
        assert "en|fr, en|ca" in client.post("api/corrections", json=correction).json()["error"]
        client.post("api/corrections?langpair=en|ca", json=correction).raise_for_status()
        answers = [as_omegat(server.url, SOURCE, pair, "a+b&c")["responseData"] for pair in ("en|fr", "eng|cat")]
        assert [answer["translatedText"] for answer in answers] == [TARGET, "Obre el fitxer"]
        assert as_omegat(server.url, SOURCE, "en|fr", "a+b")["responseStatus"] == 403
        assert client.get("languages").json()[0]["targets"] == ["fr", "ca"]
    assert main(["serve", str(french), str(french), "--port", "0"]) == 1


def test_any_pair_can_be_checked(url):
    answer = httpx.post(url + "api/check", json={"pairs": [[SOURCE, TARGET], ["Open 3 files", "Ouvrir 4 fichiers"]]})
    assert [[warning["kind"] for warning in warnings] for warnings in answer.json()] == [[], ["number"]]


def test_a_form_may_hold_raw_utf8(url):
    form = "source=en&target=fr&q=Open the café".encode()
    answer = httpx.post(url + "translate", content=form, headers={"Content-Type": "application/x-www-form-urlencoded"})
    assert "café" in answer.json()["translatedText"]


def test_a_small_request_does_not_wait_for_large_ones(built):
    async def overtake(service, gate):
        large = [asyncio.create_task(service.run(gate.wait, check_size([SOURCE] * 1200))) for _ in range(8)]
        try:
            return await asyncio.wait_for(service.translate(service.engines[0], [Segment(SOURCE)]), 60)
        finally:
            gate.set()
            await asyncio.gather(*large)

    assert asyncio.run(overtake(Service([built]), Event()))[0].text == TARGET
