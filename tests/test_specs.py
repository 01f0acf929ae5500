"""Places where a specification or another tool's source asks for more than the usual files show."""

import gettext
import shutil
import subprocess
import sys
from collections import Counter

import httpx
import pytest
from formats.xliff_samples import filled, unit_1
from lxml import etree
from servers import serving

from tmgraft.core.errors import SettingsError
from tmgraft.core.extras import EXTRAS, require_extra
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.bilingual.po_plurals import PLURAL_FORMS, usual_plural_forms
from tmgraft.formats.jobs import Job
from tmgraft.formats.memories import read_memories
from tmgraft.formats.segment import Segment
from tmgraft.text.syntax.detection import Syntaxes

HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: fr\\n"\n\n'


def filled_po(text):
    parts = Job(bytes_source("a.po", text.encode()), "en", "fr", Counter())
    return b"".join(part.filled([Segment(one.source.text.upper()) for one in part.entries]) for part in parts).decode()


def msgfmt(text, folder):
    if not shutil.which("msgfmt"):
        pytest.skip("gettext is not installed")
    (folder / "a.po").write_text(text)
    done = subprocess.run(["msgfmt", "--statistics", "a.po"], cwd=folder, capture_output=True, text=True, env={})
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_an_unknown_format_flag_is_not_read_as_printf():
    def is_declared(flag):
        return any(one.declared for one in Syntaxes().of("Save 20% of it", [flag]))

    assert is_declared("c-format") and not is_declared("unheard-of-format")


def test_flags_may_be_split_over_lines(tmp_path):
    text = (
        f'{HEADER}#, c-format\n#, max-length:9\nmsgid "Go"\nmsgstr ""\n\n#, fuzzy\n#, c-format\nmsgid "a"\nmsgstr "b"\n'
    )
    ((entry,),) = [part.entries for part in Job(bytes_source("a.po", text.encode()), "en", "fr", Counter())]
    assert "c-format" in entry.flags and entry.limit
    output = filled_po(text)
    assert 'msgstr "GO"' in output and "fuzzy translation" in msgfmt(output, tmp_path)
    (tmp_path / "a.po").write_text(output + '\nmsgid "c"\nmsgstr "d"\n')
    assert [unit.source.text for unit in read_memories([tmp_path / "a.po"], "en", "fr", Counter())] == ["c"]


def test_a_catalogue_may_hold_several_domains(tmp_path):
    text = f'domain "one"\n{HEADER}msgid "Go"\nmsgstr "Va"\ndomain "two"\n{HEADER}msgid "Go"\nmsgstr ""\n'
    output = filled_po(text)
    assert output == text.removesuffix('msgid "Go"\nmsgstr ""\n') + '#, fuzzy\nmsgid "Go"\nmsgstr "GO"\n'
    assert "1 translated message, 1 fuzzy" in msgfmt(output, tmp_path) and (tmp_path / "two.mo").exists()
    assert [unit.target.text for unit in read_memories([tmp_path / "a.po"], "en", "fr", Counter())] == ["Va"]


@pytest.mark.parametrize(
    ("language", "count", "forms"),
    [
        *((code, "2", [0, 0, 1, 1]) for code in ("fr", "fr-CA", "pt-BR")),
        *((code, "2", [1, 0, 1, 1]) for code in ("es", "it", "pt-PT", "ca", "de", "xx")),
        ("pl", "3", [2, 0, 1, 2]),
        ("sr-Latn", "3", [2, 0, 1, 2]),
    ],
)
def test_the_plural_forms_that_we_add_are_those_of_gettext(language, count, forms):
    found = PLURAL_FORMS.search(usual_plural_forms(language))
    assert (found[1], list(map(gettext.c2py(found[2]), [0, 1, 2, 1_000_000]))) == (count, forms)


def test_a_mark_in_a_target_refers_to_no_segment_that_is_not_there():
    output = filled(unit_1('<source>Go <mrk mtype="term" mid="t1">on</mrk></source>'))
    assert [dict(one.attrib) for one in etree.fromstring(output).iter("{*}mrk")] == [
        {"mtype": "term", "mid": "t1"},
        {"mtype": "term"},
    ]


@pytest.mark.parametrize(
    ("code", "text", "own", "other"),
    [("zh", "打开文件夹", "zh_Hans", "zh_Hant"), ("sr@latin", "Otvori fasciklu", "sr_Latn", "sr_Cyrl")],
)
@pytest.mark.slow
def test_weblate_and_omegat_reach_only_an_engine_of_their_script(tmp_path, code, text, own, other):
    from types import SimpleNamespace

    from server import weblate_connectors

    weblate = weblate_connectors.load()
    (tmp_path / "a.tsv").write_text(f"en\t{code}\nOpen the folder\t{text}\n", encoding="utf-8")
    arguments = ["--source=en", f"--target={code}", f"--out={tmp_path}/out", "--set=neural.enabled=false"]
    command = [sys.executable, "-m", "tmgraft", "build", tmp_path / "a.tsv", *arguments, "--", "results/engine"]
    subprocess.run(command, check=True)
    with serving(tmp_path / "out") as server:
        for kind in (weblate.LibreTranslate, weblate.Apertium):
            connector = kind({"url": server.url, "key": ""})
            connector.delete_cache()
            codes = [connector.get_language_possibilities(SimpleNamespace(code=one)) for one in (own, other)]
            assert [any(connector.is_supported("en", one) for one in own) for own in codes] == [True, False]
        # OmegaT adds its path to the address that `serve` prints, which ends in a slash.
        asked = [{"q": "Open the folder", "langpair": f"en|{one}"} for one in (own, other)]
        answers = [httpx.get(f"{server.url}/translate", params=one).json() for one in asked]
    assert [one["responseData"]["translatedText"] for one in answers] == [text, None]


def test_translating_and_correcting_need_no_module_that_windows_lacks(built, tmp_path):
    """Only the locks differ there, and a stand-in for `msvcrt` counts them."""
    script = """
import os, sys, types
import llvmlite.binding, numpy, subprocess
sys.modules.update(fcntl=None, resource=None, pwd=None, grp=None)
del os.pread, os.fork, os.geteuid, os.sched_getaffinity
os.process_cpu_count = os.cpu_count
taken = []
sys.modules["msvcrt"] = types.SimpleNamespace(LK_NBLCK=2, locking=lambda *arguments: taken.append(arguments))
import tmgraft.core.files.locks
tmgraft.core.files.locks.sys = types.SimpleNamespace(platform="win32")
import tmgraft.cli.main
tmgraft.Engine.load(sys.argv[1]).correct("Go", "Va")
assert taken
sys.exit(tmgraft.cli.main.main(["translate", sys.argv[1]]))
"""
    engine = shutil.copytree(built / "results" / "engine", tmp_path / "engine")
    found = subprocess.check_output([sys.executable, "-c", script, engine], input="Go\nOpen the file\n", text=True)
    assert found == "Va\nOuvrir le fichier\n"


@pytest.mark.parametrize("extra", EXTRAS)
def test_whoever_lacks_an_extra_is_told_the_command(extra, monkeypatch):
    import tomllib

    from tmgraft.core.paths import project_root

    assert extra in tomllib.loads((project_root() / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    require_extra(extra, "This")
    monkeypatch.setitem(sys.modules, EXTRAS[extra][-1], None)
    with pytest.raises(SettingsError, match=rf"This needs {EXTRAS[extra][-1]}\. .* pip install '\.\[{extra}]'"):
        require_extra(extra, "This")
