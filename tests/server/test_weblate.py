"""Weblate's own connectors against a real server on loopback."""

import os
from collections import Counter
from xml.sax.saxutils import escape

import httpx
import pytest
from lxml import etree
from server import weblate_connectors
from server.weblate_connectors import suggestions

from tmgraft import Engine
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Segment
from tmgraft.server.hidden_tags import HiddenTags
from tmgraft.server.markers import unmarked
from tmgraft.text.segments import edited

pytestmark = pytest.mark.xdist_group("weblate")


@pytest.fixture(scope="module")
def weblate():
    return weblate_connectors.load()


@pytest.mark.parametrize("name", ["LibreTranslate", "Apertium"])
def test_a_service_for_english_to_french_can_be_set_up_and_gives_stored_tags_back(weblate, url, name):
    connector = getattr(weblate, name)({"url": url, "key": ""})
    connector.validate_settings()
    assert connector.is_supported("en", "fr")
    (translation,), (sent,) = suggestions(connector, ["Click <b>Open</b> to see the file."])
    assert sent == "Click [X6X]Open[X13X] to see the file."
    assert translation == "Cliquez sur <b>Ouvrir</b> pour voir le fichier."


def test_only_the_probe_is_answered_for_a_pair_that_is_not_served(url):
    statuses = [
        httpx.post(url + "translate", json={"q": [text], "source": "en", "target": "de"}).status_code
        for text in ("test", "Open the file")
    ]
    assert statuses == [200, 400]


def is_xml(text):
    try:
        return etree.fromstring(f"<x>{text}</x>") is not None
    except etree.XMLSyntaxError:
        return False


def test_tagged_segments_get_the_same_answer_through_markers_as_without(weblate, serving, built, shared):
    """TMGRAFT_OFFICE_BUILD names a build of office-en-fr to use. The sample memory lacks most of these words."""
    units = read_memories([shared / "corpora" / "office-en-fr" / "test.tmx.gz"], "en", "fr", Counter())
    escaped = (
        edited(one, [(n, n + 1, escape(sign)) for n, sign in enumerate(one.text) if sign in "<>&"]).native()
        for one in (unit.source for unit in units if unit.source.tags)
    )
    tagged = list(filter(is_xml, dict.fromkeys(escaped)))
    texts = tagged[:: len(tagged) // 200][:200]
    with serving(os.environ.get("TMGRAFT_OFFICE_BUILD") or built) as server:
        marked, sent = suggestions(weblate.LibreTranslate({"url": server.url, "key": ""}), texts)
        request = {"q": texts, "source": "en", "target": "fr"}
        plain = httpx.post(server.url + "translate", json=request, timeout=60).json()["translatedText"]
    same = sum(one == other for one, other in zip(marked, plain, strict=True))
    print(f"{same} of {len(texts)} are the same")
    assert all("[X" in text for text in sent)
    assert [text for text in marked if not is_xml(text)] == []
    assert same >= 180


@pytest.mark.parametrize(
    ("text", "plain", "kinds"),
    [
        ("[X0X]Open[X7X] it", "Open it", "open close"),
        ("[X0X][X3X]a[X7X][X11X] [X16X]b[X20X]", "a b", "open open close close open close"),
        ("Copy [X5X] to [X11X].", "Copy %s to %s.", ""),
        ("Copy “[X6X]” to “[X20X]”.", "Copy “$(X6)” to “$(X20)”.", ""),
        ("one[X3X]two", "onetwo", "lone"),
        ("a[X1X]b[X7X]c[X13X]d", "abcd", "lone lone lone"),
        ("Open [X5X][X8X][X10X] now", "Open %s now", "open close"),
    ],
)
def test_a_marker_is_read_as_a_tag_or_a_placeholder_and_comes_back(text, plain, kinds):
    found = unmarked(text)
    assert (found.segment.text, " ".join(tag.kind for tag in found.segment.tags)) == (plain, kinds)
    assert found.marked(found.segment.native()) == text


def test_text_without_markers_is_left_alone():
    assert unmarked("[X] marks $(X1)") == (Segment("[X] marks $(X1)"), [])


@pytest.mark.parametrize(("labels", "inside"), [([], "the file"), (["the file"], "le fichier")])
def test_a_pair_as_long_as_the_memorys_tags_for_code_keeps_its_content_unless_that_is_a_label(built, labels, inside):
    memory = [f'<code class="literal">ls {n}</code>' for n in range(6)]
    memory += [f'<span class="guimenu">{label}</span>' for label in labels]
    found = unmarked("Open [X5X]the file[X35X].", HiddenTags(map(Segment, memory)))
    (result,) = Engine.load(built).translate([found.segment])
    assert found.marked(result.translation) == f"Ouvrir [X5X]{inside}[X35X]."
