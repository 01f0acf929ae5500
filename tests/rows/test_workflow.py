"""The job runner redrafts fuzzy entries, gives confidences, and fills a tree of files."""

import re
import shutil

import pytest

from tmgraft.cli.main import main

pytestmark = pytest.mark.xdist_group("gnome")


@pytest.fixture
def translate(german, mode, capfd):
    def run(source, out, *arguments, status=0):
        assert (
            main(["translate", *map(str, [german.folder, source, "--out", out, "--mode", mode, *arguments])]) == status
        )
        return capfd.readouterr().err

    return run


@pytest.fixture
def folder(cases, tmp_path):
    copy = shutil.copytree(cases / "folder", tmp_path / "locale", copy_function=shutil.copyfile)
    for path in [copy, *copy.rglob("*")]:
        path.chmod(0o755)
    return copy


def files_of(folder):
    return {str(path.relative_to(folder)): path.read_text() for path in folder.rglob("*") if path.is_file()}


def test_a_stale_fuzzy_entry_is_reported_by_translate_and_by_check(translate, gnome, cases, tmp_path, capfd):
    assert "--redraft drafts them anew): 2" in translate(cases / "stale-fuzzy.po", tmp_path / "out.po")
    main(["check", str(gnome), str(cases / "stale-fuzzy.po")])
    assert "was made for “Open the window”" in capfd.readouterr().out


def test_redrafting_keeps_the_old_text_as_a_comment_however_often_it_is_done(translate, cases, tmp_path):
    translate(cases / "stale-fuzzy.po", out := tmp_path / "out.po", "--redraft")
    text = out.read_text()
    assert re.search(r'# Previous translation of "Open the window": "Das Fenster öffnen"\n#, fuzzy\nmsgid "Close', text)
    assert re.search(r'msgid "Close the window"\nmsgstr ".*[Ss]chließen', text)
    translate(out, out, "--redraft")
    assert out.read_text() == text


def test_redrafting_keeps_an_unconfirmed_xliff_target_as_a_note(translate, cases, tmp_path):
    translate(cases / "outdated-unit.xlf", out := tmp_path / "out.xlf", "--redraft")
    assert "Previous translation: Den Drucker hinzufügen</note>" in out.read_text()
    assert "hinzufügen</target>" not in out.read_text()
    assert '<target state="translated">Die Seite drucken</target>' in out.read_text()


def test_each_filled_po_entry_has_one_comment_with_its_confidence(fill, german, cases):
    found = fill(german, cases / "format-flags.po")
    given = re.findall(r"# tmgraft: confidence (\d\.\d\d)\n", found.data.decode())
    assert len(given) == found.data.count(b"#, fuzzy") == len(found.results) - 1
    assert given[0] == f"{found.results[0].confidence:.2f}"


def test_a_folder_gives_a_tree_without_the_files_of_other_languages(translate, folder, tmp_path):
    (folder / "guide.md").write_text("# Open a file\n")
    (folder / "es" / "guide.md").write_text("# Abrir un archivo\n")
    (folder / "requirements.txt").write_text("window\n")
    assert "as their language is es: 2" in translate(folder, tmp_path / "out")
    found = files_of(tmp_path / "out")
    assert sorted(found) == ["de/LC_MESSAGES/guide/print.po", "de/LC_MESSAGES/index.po", "guide.md"]
    assert "Datei" in found["guide.md"]
    assert "Datei" in found["de/LC_MESSAGES/index.po"]


def test_a_folder_is_filled_in_place_and_a_faulty_file_does_not_stop_the_rest(translate, folder):
    (folder / "guide.md").write_text("# Open a file\n")
    (folder / "de" / "A.po").write_text('msgid "Open"\nmsgstr "cut')
    before = files_of(folder)
    assert "files refused: 1" in translate(folder, folder, status=1)
    changed = [name for name, text in sorted(files_of(folder).items()) if text != before[name]]
    assert changed == ["de/LC_MESSAGES/guide/print.po", "de/LC_MESSAGES/index.po"]
