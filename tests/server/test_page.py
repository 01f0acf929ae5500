"""The editor in a real browser, against a real server."""

import json
import socket
import subprocess
import sys

import httpx
import polib
import pytest
from lxml import etree
from postgres_server import find_programs, running_server
from sample_memory import sample_pairs
from selenium.webdriver import ActionChains, Keys
from server.editor_page import Page, chromium
from servers import serving

from tmgraft import Engine
from tmgraft.memory.database.connection import URL_VARIABLE

pytestmark = pytest.mark.xdist_group("server")
PO = """msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\\n"
"Language: fr\\n"
"Plural-Forms: nplurals=2; plural=n > 1;\\n"

#. Shown in the title bar
#, c-format
msgid "Open the chart %s"
msgstr ""

#, c-format
msgid "Delete %d file"
msgid_plural "Delete %d files"
msgstr[0] ""
msgstr[1] ""

#, fuzzy
#| msgid "Print the table"
msgid "Print the empty table"
msgstr "Imprimer le tableau"

msgid "Copy the hidden chart"
msgstr ""

msgid "Save the hidden style"
msgstr ""

msgctxt "state"
msgid "Open"
msgstr "Ouvert"
"""
XLIFF = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" datatype="plaintext" source-language="en" target-language="fr"><body>
<trans-unit id="a"><source>Open the <g id="7">chart</g><x id="8"/></source></trans-unit>
<trans-unit id="b"><source>Copy the table now</source></trans-unit>
<trans-unit id="c"><source>Save the chart now</source></trans-unit>
</body></file></xliff>"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running or pytest.skip("chromium and chromedriver are not on the PATH")


@pytest.fixture(scope="module")
def own_url(copy_engine, tmp_path_factory):
    with serving(copy_engine(tmp_path_factory.mktemp("editor") / "engine")) as server:
        yield server.url


@pytest.fixture
def page(browser, own_url):
    """Each test starts without corrections."""
    for one in corrections(own_url):
        httpx.delete(f"{own_url}api/corrections/{one['id']}")
    browser.set_window_size(1300, 850)
    return Page(browser, own_url)


def corrections(url):
    return httpx.get(f"{url}api/corrections").json()["corrections"]


def stored(url):
    return [(one["source"], one["translation"]) for one in corrections(url)]


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return str(listener.getsockname()[1])


def test_a_whole_job_goes_from_upload_through_a_restart_to_a_file_that_gettext_accepts(browser, copy_engine, tmp_path):
    engine, port = copy_engine(tmp_path / "engine"), free_port()
    with serving(engine, "--port", port) as server:
        page = Page(browser, server.url).upload(written(tmp_path, "app.po", PO))
        page.wait_for("#about", "Shown in the title bar")
        assert [page.state(n) for n in range(1, 6)] == ["drafted", "drafted", "fuzzy", "drafted", "drafted"]
        assert page.text("#row-3 .field") == "Imprimer le tableau"
        assert "made for “Print the table”" in page.text("#row-3 .warnings")
        page.type(1, "Ouvrez le diagramme ")
        page.press(Keys.CONTROL, ",")
        page.confirm(1)
        page.until(lambda: page.all("#row-2.current"))
        page.type(2, "Supprimer %d fichier")
        page.type(2, "Supprimer %d fichiers", field=1)
        assert "no correction" in page.confirm(2)
        page.type(4, "Mon brouillon")
        page.until(lambda: page.state(4) == "edited")
    page.type(5, "Enregistrez le style masqué")
    page.wait_for("#row-5 .problem", "The server does not answer")
    assert page.is_in_view("#row-5 .problem")
    with serving(engine, "--port", port) as server:
        page.reload()
        assert (page.text("#row-4 .field"), page.text("#row-5 .field")) == (
            "Mon brouillon",
            "Enregistrez le style masqué",
        )
        page.until(lambda: page.state(5) == "edited")
        page.type(3, "Imprimer le tableau vide")
        page.confirm(3)
        assert page.text("#progress").startswith("11 of 19 words confirmed, in 3 of 5 rows.")
        file = page.download(tmp_path / "out", "app.po")
        assert stored(server.url) == [
            ("Print the empty table", "Imprimer le tableau vide"),
            ("Open the chart %s", "Ouvrez le diagramme %s"),
        ]
        page.one("nav a").click()
        page.one("#jobs button").click()
        browser.switch_to.alert.accept()
        page.one("#no-jobs")
    subprocess.run(["msgfmt", "-c", "-o", tmp_path / "app.mo", file], check=True)
    assert [(one.msgstr or one.msgstr_plural[1], one.flags) for one in polib.pofile(file)] == [
        ("Ouvrez le diagramme %s", ["c-format"]),
        ("Supprimer %d fichiers", ["c-format"]),
        ("Imprimer le tableau vide", []),
        ("Mon brouillon", ["fuzzy"]),
        ("Enregistrez le style masqué", ["fuzzy"]),
        ("Ouvert", []),
    ]
    assert "#|" not in file.read_text()


def test_xliff_tags_are_chips_and_come_back_as_elements_with_true_states(page, tmp_path):
    page.upload(written(tmp_path, "a.xlf", XLIFF))
    assert page.texts("#row-1 .field .chip") == page.texts("#row-1 .source .chip") == ["<1>", "</1>", "<3/>"]
    page.type(1, "Ouvrez le ")
    page.press(Keys.CONTROL, Keys.ENTER)
    page.wait_for("#row-1 .problem", "Mend this first")
    for chip, text in zip(page.all("#row-1 .source .chip"), ["diagramme", " ici", ""], strict=True):
        chip.click()
        page.keys(text)
    page.confirm(1)
    page.type(2, "Copiez-le")
    targets = etree.parse(page.download(tmp_path / "out", "a.xlf")).findall(".//{*}target")
    assert [dict(one.attrib) for one in targets] == [
        {"state": "translated"},
        {"state": "needs-review-translation"},
        {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"},
    ]
    assert [(one.get("id"), one.text, one.tail) for one in targets[0]] == [
        ("7", "diagramme", " ici"),
        ("8", None, None),
    ]
    assert (targets[0].text, targets[1].text) == ("Ouvrez le ", "Copiez-le")


def test_five_pasted_lines_are_five_rows(page):
    page.paste("Open the file", "Copy the file", "", "Print the chart", "Save the style", "Delete the table")
    assert [one.split()[0] for one in page.texts("#rows .field")] == [
        "Ouvrir",
        "Copier",
        "Imprimer",
        "Enregistrer",
        "Supprimer",
    ]


def test_a_corrected_term_redrafts_the_open_rows_and_never_an_edited_one(page):
    page.paste("The folder is empty.", "Rename the folder %s", "Copy the folder %s", "Rename the chart %s")
    page.type(3, "Copier mon dossier %s")
    page.type(1, "Le répertoire est vide.")
    assert "“folder” is now “répertoire”" in page.confirm(1)
    page.wait_for("#row-2 .field", "Renommer le répertoire %s")
    page.wait_for("#terms", "folder → répertoire as you corrected it")
    assert page.texts("#rows .field")[2:] == ["Copier mon dossier %s", "Renommer le diagramme %s"]
    assert ["Drafted anew" in one for one in page.texts("#rows .state")] == [False, True, False, False]


def test_the_page_claims_no_term_for_a_correction_that_teaches_none(page):
    page.paste("Print the folder.", "The folder %s is empty.")
    page.type(1, "Imprimer ce dossier.")
    assert page.confirm(1) == "Saved as a correction. The same source gets this translation from now on."
    assert "dossier" in page.drafted().text("#row-2 .field")


def test_a_correction_is_stored_under_the_source_that_was_translated(page, own_url):
    page.paste("Rename the selected widget.")
    page.browser.execute_script("document.getElementById('source').value = 'Another text'")
    page.one("#row-1 .source").click()
    page.type(1, "Renommez le composant choisi.")
    page.confirm(1)
    assert stored(own_url) == [("Rename the selected widget.", "Renommez le composant choisi.")]


def test_the_panel_shows_the_matches_the_origins_and_the_warnings(page):
    page.paste("Rename the selected widget.")
    page.wait_for("#matches .match ins", "widget")
    assert "Renommer" in page.text("#draft .text .tm") and "widget" in page.text("#draft .text .smt")
    assert "put together by the engine" in page.text("#draft") and "widget" in page.text("#warnings")
    page.one("#trees summary").click()
    page.until(lambda: len(page.all("#trees svg")) == 2)
    match = page.texts("#matches .match .text")[1]
    page.one("#matches button").click()
    assert page.text("#row-1 .field") == match
    page.one("#use-draft").click()
    assert "widget" in page.text("#row-1 .field")


def test_a_double_click_withdraws_one_correction_and_that_can_be_undone(page, own_url):
    for noun in ("one", "two"):
        httpx.post(f"{own_url}api/corrections", json={"source": f"Number {noun}", "translation": f"Numéro {noun}"})
    page.one("#corrections summary").click()
    ActionChains(page.browser).double_click(page.one(".withdraw")).perform()
    undo = page.one(".undo")
    assert stored(own_url) == [("Number one", "Numéro one")]
    undo.click()
    page.until(lambda: len(stored(own_url)) == 2)


def test_an_edit_outlasts_another_row_and_a_reload_at_once(page):
    page.paste("Open the file", "Copy the file")
    page.type(1, "Première", Keys.ENTER, "ligne", Keys.ENTER)
    page.type(2, "Seconde")
    page.reload()
    page.until(lambda: [page.state(1), page.state(2)] == ["edited"] * 2)
    assert page.texts("#rows .field") == ["Première\nligne\n", "Seconde"]
    assert page.all("#row-2.current")


@pytest.mark.parametrize(
    ("source", "text", "warning"),
    [
        ("Copy 5 files", "Copier 50 fichiers", "the translation “50”"),
        ("Open the file %s", "Ouvrir le fichier", "lacks %s"),
    ],
)
def test_a_changed_number_or_a_lost_placeholder_is_warned_of_before_it_is_stored(page, own_url, source, text, warning):
    page.paste(source)
    page.type(1, text)
    page.press(Keys.CONTROL, Keys.ENTER)
    page.wait_for("#row-1 .problem", "Not confirmed yet")
    assert warning in page.text("#row-1 .warnings") and stored(own_url) == []
    assert page.text("#row-1 .confirm") == "Confirm anyway"
    page.one("#row-1 .confirm").click()
    page.until(lambda: stored(own_url) == [(source, text)])


@pytest.mark.parametrize("width", [1300, 400])
def test_a_row_far_down_and_its_panel_are_in_view_and_reached_by_keys(page, width):
    page.browser.set_window_size(width, 850)
    page.paste(*(f"Copy {n} files" for n in range(1, 121)))
    page = Page(page.browser, page.browser.current_url.partition("&")[0] + "&row=54")
    page.until(lambda: page.all("#row-54.current"))
    for _ in range(4):
        page.press(Keys.ALT, Keys.ARROW_UP)
    page.until(lambda: page.all("#row-50.current"))
    assert page.is_in_view("#row-50 .field") and page.is_in_view("#about")
    page.type(50, "Copiez 50 fichiers")
    page.confirm(50)
    assert page.text("#row-50 .field") == "Copiez 50 fichiers"
    page.until(lambda: page.all("#row-51.current"))
    assert page.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")


def test_a_row_is_drafted_with_its_context_and_its_syntax_as_the_file_would_be(page, own_url, tmp_path):
    message = "{n, plural, one {Delete # file} other {Delete # files}}"
    entries = [("state", "Open", "Ouvert"), ("verb", "Open", "Ouvrir"), ("state", "Open ", ""), ("", message, "")]
    text = "".join(f'msgctxt "{one}"\nmsgid "{source}"\nmsgstr "{target}"\n\n' for one, source, target in entries)
    drafts = httpx.post(f"{own_url}api/document?name=a.po", content=text).json()["segments"]
    page.upload(written(tmp_path, "a.po", text))
    assert page.texts("#rows .field") == [one["translation"] for one in drafts]
    assert page.text("#row-1 .field") == "Ouvert "
    page.type(2, "{n, plural, one {Supprimer # fichier} other {Supprimer des fichiers}}")
    page.wait_for("#row-2 .warnings", "lacks {n}")
    page.type(1, "Ouverte")
    assert "no correction" in page.confirm(1) and stored(own_url) == []


def test_two_tabs_cannot_overwrite_each_other_in_silence(page):
    page.browser.set_window_size(400, 850)
    page.paste("Open the file")
    browser, first, address = page.browser, page.browser.current_window_handle, page.browser.current_url
    browser.execute_script("Object.defineProperty(document, 'hidden', {value: true})")  # so it hears no news
    browser.switch_to.new_window("tab")
    other = Page(browser, address)
    other.type(1, "Le texte de l'autre")
    other.until(lambda: other.state(1) == "edited")
    browser.close()
    browser.switch_to.window(first)
    page.type(1, "Mon texte")
    assert page.one("#row-1 .theirs").text == "Le texte de l'autre" and page.text("#row-1 .field") == "Mon texte"
    page.one("#row-1 .mine").click()
    page.until(lambda: page.state(1) == "edited")
    page.reload()
    assert page.text("#row-1 .field") == "Mon texte"


def test_rows_are_filtered_by_state_by_warning_and_by_text(page):
    page.paste("Open the file", "Rename the selected widget.", "Copy the chart")
    page.confirm(1)
    page.show("unconfirmed rows")
    page.until(lambda: page.texts("#rows th") == ["2", "3"])
    page.one("#warned").click()
    page.until(lambda: page.texts("#rows th") == ["2"])
    page.one("#warned").click()
    page.one("#search").send_keys("DIAGRAMME")
    page.until(lambda: page.texts("#rows th") == ["3"])


def test_users_text_stays_text_and_right_to_left_text_runs_that_way(page, tmp_path):
    hostile = 'Open the <img src=x onerror="document.title=1"> <iframe> file'
    page.upload(written(tmp_path, "<img src=x onerror=document.title=1>.txt", f"{hostile}\nOpen the file\n"))
    page.type(1, hostile)
    page.confirm(1)
    page.type(2, "افتح الملف")
    page.one("#row-1 .field").click()
    page.wait_for("#matches", "<img src=x")
    assert page.text("#row-1 .source") == hostile
    assert [one.value_of_css_property("direction") for one in page.all("#rows .field")] == ["ltr", "rtl"]
    page.one("nav a").click()
    page.wait_for("#jobs", "<img src=x")
    assert (page.all("img, iframe"), page.browser.title) == ([], "tmgraft")


def test_confirming_stores_the_correction_in_postgresql(browser, built, copy_engine, tmp_path, monkeypatch):
    if not (programs := find_programs()):
        pytest.skip("PostgreSQL's server programs are not installed")
    engine = copy_engine(tmp_path / "engine")
    with running_server(programs) as database:
        monkeypatch.setenv(URL_VARIABLE, database.url)
        load = ["store", "load", next(built.parent.glob("*.tmx")), "--source=en", "--target=fr"]
        subprocess.run([sys.executable, "-m", "tmgraft", *load], check=True)
        with serving(engine, "--database") as server:
            page = Page(browser, server.url).paste("The folder is empty.", "Rename the folder %s")
            page.type(1, "Le répertoire est vide.")
            page.confirm(1)
            page.wait_for("#row-2 .field", "répertoire")
        assert Engine.load(engine, database=True).corrections()[0]["translation"] == "Le répertoire est vide."
    assert Engine.load(engine).corrections() == []


def test_a_projects_drafts_are_opened_and_confirming_writes_to_its_files(browser, tmp_path):
    pairs = {f"k{n}": pair for n, pair in enumerate(dict(sample_pairs()).items()) if n < 150}
    english, french = ({key: pair[side] for key, pair in pairs.items()} for side in (0, 1))
    (tmp_path / "locales").mkdir()
    written(tmp_path, "locales/en.json", json.dumps({"old": "Open", "new": "Open the hidden file"} | english, indent=2))
    file = written(tmp_path, "locales/fr.json", json.dumps({"old": "Ouvrir"} | french, indent=2, ensure_ascii=False))
    subprocess.run([sys.executable, "-m", "tmgraft", "init"], cwd=tmp_path, check=True)
    written(tmp_path, "locales/en.json", json.dumps({"old": "Copy", "new": "Open the hidden file"} | english, indent=2))
    with serving(None, cwd=tmp_path) as server:
        page = Page(browser, server.url)
        assert page.one("#project-languages a").text == "French (fr)"
        page.one("#project-languages a").click()
        page.drafted()
        assert page.texts("#rows .field") == ["Ouvrir", "Ouvrir le fichier masqué"]
        assert "made for an earlier source" in page.text("#row-1 .warnings")
        page.type(2, "Ouvrez le fichier masqué")
        assert page.confirm(2) == "Written to locales/fr.json."
        assert json.loads(file.read_text()) == {"old": "Ouvrir", "new": "Ouvrez le fichier masqué"} | french
        file.write_text(file.read_text().replace('"old": "Ouvrir"', '"old": "Dupliquer"'))
        page.type(1, "Copier")
        page.press(Keys.CONTROL, Keys.ENTER)
        page.wait_for("#row-1 .problem", "has changed meanwhile")
        page.reload()
        assert (page.text("#row-1 .field"), json.loads(file.read_text())["old"]) == ("Copier", "Dupliquer")


def test_a_script_in_the_memory_is_text_in_the_builds_report(browser, built):
    browser.get((built / "results" / "report.html").as_uri())
    assert "<script>" in browser.find_element("css selector", "body").text
    assert browser.find_elements("css selector", "script") == []


def test_a_field_that_starts_and_ends_with_a_chip_can_be_typed_into_and_over(page):
    page.paste("<b>%s</b>", "Open the <a title='Open'>file</a>")
    page.all("#row-1 .field .chip")[1].click()
    page.keys("ici")
    assert "ici" in page.text("#row-1 .field") and len(page.all("#row-1 .field .chip")) == 3
    page.press(Keys.CONTROL, "a")
    page.keys("Autre")
    assert page.text("#row-1 .field") == "Autre"
    page.one("#row-2 .field").click()
    before = page.text("#row-2 .field")
    page.press(Keys.CONTROL, ".")
    assert (page.text("#row-2 .field"), page.all("#row-2 .field .chip")) == (before, [])
