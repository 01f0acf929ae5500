"""Each platform's own tool accepts what we write, and reads from it the texts that we meant."""

import json
import plistlib
import re
import shutil
import subprocess

import pytest
from fluent.syntax import FluentParser, ast
from locale_samples import filled, german
from lxml import etree

AWKWARD = '@ It\'s  "ü" \\ & <3 #: 语😀\u2003\n\tend '
QT = "/usr/lib/qt6/bin"
JAVA = """class Show {
    public static void main(String[] arguments) throws Exception {
        var bundle = new java.util.PropertyResourceBundle(new java.io.FileInputStream(arguments[0]));
        System.out.write(bundle.getString("save as").getBytes("UTF-8"));
        System.out.flush();
    }
}"""


@pytest.fixture(params=["de", "ar"])
def written(request, tmp_path):
    """Write an existing German file or a new Arabic one, with an awkward text before each new string."""

    def write(kind, name, prefix=AWKWARD):
        file = german(kind) if request.param == "de" else german(kind).source.started(name, "ar")
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_bytes(filled(file, lambda text: prefix + text).data)
        return path

    return write


def run(program, *arguments, folder=None):
    if not (found := shutil.which(program) or shutil.which(program, path=QT)):
        pytest.skip(f"{program} is not installed")
    done = subprocess.run([found, *map(str, arguments)], capture_output=True, encoding="utf-8", cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_aapt2_compiles_android_resources(written, tmp_path):
    path = written("android", "values-de/strings.xml")
    assert run("aapt2", "compile", path, "-o", tmp_path) == ""
    assert f"{AWKWARD}Save".encode() in next(tmp_path.glob("*.flat")).read_bytes()


def test_lrelease_compiles_a_qt_file(written, tmp_path):
    said = run("lrelease", written("qt", "app.ts"), "-qm", tmp_path / "app.qm")
    assert "Generated 3 translation(s)" in said
    assert "plural" not in said
    back = etree.XML(run("lconvert", "-i", tmp_path / "app.qm", "-of", "ts").encode())
    assert f"{AWKWARD}Save" in back.xpath("//translation/text()")


@pytest.mark.parametrize("language", ["cy", "ga", "he", "hu", "km", "lt", "lv", "mk", "mt", "ro", "sl", "tr", "vi"])
def test_qt_has_as_many_plural_forms_as_we_write(language, tmp_path):
    (path := tmp_path / "app.ts").write_bytes(filled(german("qt").source.started("app.ts", language)).data)
    assert run("lconvert", "-i", path, "-of", "ts").count("<numerusform>") == path.read_text().count("<numerusform>")


def test_java_loads_a_properties_file(written, tmp_path):
    (tmp_path / "Show.java").write_text(JAVA)
    assert run("java", tmp_path / "Show.java", written("properties", "a.properties")) == f"{AWKWARD}Save as {{0}}"


def test_ruby_loads_rails_yaml(written):
    program = "puts YAML.load_file(ARGV[0]).values[0].to_json"
    found = json.loads(run("ruby", "-ryaml", "-rjson", "-e", program, written("yaml", "a.yml")))
    assert found["menu"]["no"] == f"{AWKWARD}No"
    assert found["date"]["month_names"] == [None, f"{AWKWARD}January", f"{AWKWARD}February"]


def test_resgen_compiles_a_resx_file(written, tmp_path):
    path = written("resx", "a.resx")
    headers = {"reader": "System.Resources.ResXResourceReader", "writer": "System.Resources.ResXResourceWriter"}
    added = "".join(f'<resheader name="{k}"><value>{v}</value></resheader>' for k, v in headers.items())
    path.write_text(path.read_text().replace("<root>", f"<root>{added}"))
    run("resgen", path, tmp_path / "a.resources")
    assert f"{AWKWARD}Save".encode() in (tmp_path / "a.resources").read_bytes()


def test_gnustep_reads_a_strings_file(written):
    path = written("strings", "a.strings")
    path.write_text(path.read_text(), encoding="utf-8-sig")  # unlike Apple's, its parser needs the mark
    assert "a dictionary" in run("plparse", path)


def test_plistutil_and_plistlib_read_a_stringsdict(written, tmp_path):
    run("plistutil", "-i", path := written("stringsdict", "a.stringsdict"), "-o", tmp_path / "binary")
    for one in (path, tmp_path / "binary"):
        assert plistlib.loads(one.read_bytes())["files"]["n"]["other"] == f"{AWKWARD}%d files"


def test_msgfmt_compiles_a_catalogue(written, tmp_path):
    run("msgfmt", "-c", "--use-fuzzy", written("po", "a.po"), "-o", tmp_path / "a.mo")
    assert f"{AWKWARD}%d files".encode() in (tmp_path / "a.mo").read_bytes()


def test_the_reference_parser_reads_fluent(written):
    body = FluentParser().parse(written("fluent", "a.ftl").read_text()).body
    assert not any(isinstance(entry, ast.Junk) for entry in body)
    label = next(entry for entry in body if entry.id.name == "save").attributes[0]
    assert label.value.elements[0].value == f"{AWKWARD}Save"


@pytest.mark.parametrize("kind", ["json", "arb", "chrome", "xcstrings"])
def test_a_strict_parser_reads_json(kind, written):
    found = json.loads(re.sub("// checked", "", written(kind, "a.json").read_text()))
    assert json.dumps(f"{AWKWARD}Save")[:-1] in json.dumps(found)
