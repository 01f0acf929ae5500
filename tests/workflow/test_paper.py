"""One build with the paper's settings, from a memory that has contexts and tags of several kinds."""

import json
import re
from pathlib import Path

import pytest
from builds import MEMORY, build
from sample_memory import NOUNS, sample_pairs, write_tmx

from tmgraft import Engine
from tmgraft.cli.main import main
from tmgraft.core.errors import InputError
from tmgraft.formats.json_lines import write_json_lines
from tmgraft.formats.segment import Segment
from tmgraft.text.tag_map import read_own_map, read_tag_map

pytestmark = pytest.mark.xdist_group("paper")
PAPER = Path(__file__).resolve().parents[2] / "config" / "paper.yaml"
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: fr\\n"\n'
MEANINGS = {"mail": "Brouillon", "ship": "Tirant d’eau", "beer": "Pression"}


def catalogue(path, translations):
    entries = (f'\nmsgctxt "{name}"\nmsgid "Draft"\nmsgstr "{text}"\n' for name, text in translations.items())
    path.write_text(HEADER + "".join(entries), encoding="utf-8")
    return path


def tagged(name, text):
    return f"&lt;{name}&gt;{text}&lt;/{name}&gt;"


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    root = tmp_path_factory.mktemp("paper")
    pairs = [
        (f"Open the {tagged(name, noun)}", f"Ouvrir le {tagged(name, nom if name == 'gui' else noun)}")
        for name in ("tool", "gui", "product")
        for noun, nom in NOUNS.items()
        if noun != "folder"
    ]
    write_tmx(root / MEMORY, sample_pairs() + pairs)
    own = {"<product>": "translate", "<b>": "keep", "<prodcut>": "keep"}
    write_json_lines(root / "own.jsonl", ({"code": code, "content": content} for code, content in own.items()))
    memories = json.dumps([str(root / MEMORY), str(catalogue(root / "drafts.po", MEANINGS))])
    settings = [f"memories={memories}", f"text.tag_map={root / 'own.jsonl'}", "text.patterns=['@@\\w+@@']"]
    messages = build(root / "build", "--configfile", str(PAPER), "--cores", "2", settings=settings)
    assert re.findall("the tag map names '(.*?)'", messages) == ["<prodcut>"]
    return root / "build"


def test_the_tag_map_is_learned_and_the_users_own_lines_win(paper):
    contents = {tag.code: tag.content for tag in read_tag_map(paper / "results" / "tag_maps" / "en.jsonl")}
    expected = {"<tool>": "keep", "<gui>": "translate", "<product>": "translate", "<b>": "keep"}
    assert {code: contents[code] for code in expected} == expected
    engine = Engine.load(paper)
    for mode in engine.modes[1:]:
        found = engine.translate([f"Delete the {code}folder</{code[1:]}" for code in expected], mode)
        assert [">folder<" in one.translation for one in found] == [True, False, False, True], mode


def test_the_models_see_tags_as_words_and_the_tags_come_back(paper):
    (found,) = Engine.load(paper).translate(["Print the <gui>chart</gui>"], "direct")
    assert found.translation == "Imprimer le <gui>diagramme</gui>"
    assert [word.startswith("⟦tag-") for word in found.words] == [False, False, True, False, True]


def test_the_text_goes_through_mosess_tokeniser(paper, built):
    def words(folder):
        return Engine.load(folder).models.restorer.source.prepare(Segment("Mr. Lee's e-mail")).words

    assert words(paper) == ("mr.", "lee", "'s", "e-mail")
    assert words(built) != words(paper)


def test_the_users_own_variables_are_kept(paper):
    assert Engine.load(paper).translate(["Copy the file @@folder@@"])[0].text == "Copier le fichier @@folder@@"


def test_a_context_picks_among_stored_translations(paper, tmp_path, capsys):
    assert (
        main(["translate", str(paper), str(catalogue(tmp_path / "job.po", dict.fromkeys(MEANINGS, ""))), "--json"]) == 0
    )
    assert [json.loads(line)["text"] for line in capsys.readouterr().out.splitlines()] == list(MEANINGS.values())


def test_an_edited_copy_of_the_map_is_read_and_a_bad_line_is_named(paper, tmp_path):
    lines = (paper / "results" / "tag_maps" / "en.jsonl").read_text(encoding="utf-8")
    (tmp_path / "map").write_text(lines.replace('"keep"', '"translate"'), encoding="utf-8")
    assert read_own_map(tmp_path / "map")["<tool>"] is False
    (tmp_path / "map").write_text('\n{"code": "<tool>", "content": "leave"}')
    with pytest.raises(InputError, match="map, line 2: expected"):
        read_own_map(tmp_path / "map")
