"""The README's commands and each page's first example run, and print what the page shows."""

import json
import re
import shutil
import subprocess
import sys

import pytest
from manual_pages import lacking, run_steps, steps_of
from sample_memory import write_tmx

from tmgraft.cli.demo import demo_units
from tmgraft.cli.main import COMMANDS, main
from tmgraft.core.paths import project_root

ROOT = project_root()
README = (ROOT / "README.md").read_text(encoding="utf-8")
WAYS_IN = dict(re.findall(r"(?s)\n### ([^\n]+)(.*?)(?=\n#)", README))
# The example of extending.md edits the workflow, so tests/workflow/test_keys.py runs it in a copy.
FIRST_EXAMPLES = {
    page.name: page.read_text(encoding="utf-8").partition("\n## ")[0]
    for page in sorted((ROOT / "docs").glob("*.md"))
    if page.name != "extending.md"
}
REAL_PROJECTS = {"projects.md": "antennapod", "checks.md": "frigate"}
JOB = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file original="menu" datatype="plaintext" source-language="en" target-language="fr"><body>
    <trans-unit id="1">
      <source>Delete the <g id="1">selected cells</g></source>
    </trans-unit>
  </body></file>
</xliff>
"""


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo") / "build"
    command = [sys.executable, "-m", "tmgraft", "demo", "--out", folder]
    return folder, subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def prepare(folder, name, text, request):
    """Put into the folder what the page takes the reader to have. Their own memory is a small part of the demo's."""
    pairs = [(unit.source.text, unit.target.text) for unit in demo_units() if not re.search("[<&]", str(unit))]
    pairs = [pair for pair in pairs if re.search(r"(?i)\b(close|tabs?|open|delete)\b", pair[0]) and len(pair[0]) < 50]
    if name in REAL_PROJECTS:
        shutil.copytree(request.getfixturevalue("shared") / "projects" / REAL_PROJECTS[name] / "repo", folder)
    elif "$ tmgraft init" in text:
        (folder / "locales").mkdir(parents=True)
        for side, (language, own) in enumerate({"en": pairs, "fr": pairs[3:]}.items()):
            messages = {pair[0].replace(".", ""): pair[side] for pair in own}
            (folder / "locales" / f"{language}.json").write_text(json.dumps(messages, indent=2))
    else:
        folder.mkdir()
        write_tmx(folder / "memory.tmx", pairs)
        (folder / "job.xliff").write_text(JOB)
    if "$ snakemake" in text:
        for part in ("Snakefile", "workflow", "config", "envs"):
            (folder / part).symlink_to(ROOT / part)
    if "tmgraft demo --out build" in text:
        shutil.copytree(request.getfixturevalue("demo")[0], folder / "build", symlinks=True)


def without_fine_tuning(command):
    return command + " --set nmt.budget=0" * ("--nmt" in command)


@pytest.mark.slow
@pytest.mark.xdist_group("manual")
@pytest.mark.parametrize("name", [*WAYS_IN, *FIRST_EXAMPLES])
def test_the_example_prints_what_the_page_shows(name, tmp_path, request, demo):
    text = (WAYS_IN | FIRST_EXAMPLES)[name]
    if "--nmt google-t5/t5-small" in text:
        request.getfixturevalue("t5_small")
    prepare(tmp_path / "work", name, text, request)
    ran = list(run_steps(steps_of(text), tmp_path / "work", without_fine_tuning))
    assert ran and (name in WAYS_IN or any(step.shown for step, _ in ran)), (
        "a page starts with a command and its output"
    )
    for step, printed in ran:
        assert not lacking(step.shown, printed), f"{step.command}\n{printed}"


@pytest.mark.slow
@pytest.mark.xdist_group("manual")
def test_the_demo_shows_the_readmes_graft_and_what_to_do_next(demo):
    folder, printed = demo
    graft = re.search(r"(?s)```text\n(.*?)```", README)[1]
    assert printed.startswith("Building") and not lacking(graft.splitlines(), printed)
    assert len(scores := re.findall(r"(\d+)% match ", printed)) == 4 and max(map(int, scores)) < 100
    assert all(text in printed for text in ("95%", str(folder / "results" / "report.html"), "--nmt auto"))


def test_the_readmes_make_targets_exist():
    targets = re.findall(r"(?m)(?:^    |`)make (\w+)", README)
    assert targets and not subprocess.run(["make", "--dry-run", *targets], cwd=ROOT, capture_output=True).returncode


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.+)", page.read_text(encoding="utf-8"))
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in [ROOT / "README.md", ROOT / "config" / "README.md", *(ROOT / "docs").glob("*.md")]:
        prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
        for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / (path or page.name)
            broken += [(page.name, path, anchor)] * (
                not target.exists() or bool(anchor and anchor not in anchors(target))
            )
    assert broken == []


def test_the_help_lists_every_command_once_under_a_task(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    groups = re.findall(r"(?m)^[A-Z].*:\n((?:  .*\n)+)", capsys.readouterr().out)
    listed = [line.split()[0] for group in groups for line in group.splitlines()]
    assert len(groups) > 3 and sorted(listed) == sorted(COMMANDS)
