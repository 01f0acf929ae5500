"""Draw the manual's pictures anew. It needs Chromium with its driver, and the tests' libraries.

tmgraft demo --out build && python docs/images/draw.py build
"""

import shutil
import sys
import tempfile
from pathlib import Path

from tmgraft.engine.manifest import find_engine

HERE = Path(__file__).resolve().parent
PLAIN, STEP, RESULT = "#fff", "#eef2f7", "#cfe3f7"
WIDTH, HEIGHT, ACROSS, DOWN, MARGIN = 150, 40, 180, 72, 20
# Each box has its row, its first and last columns, and its colour.
BOXES = {
    "TMX, XLIFF, PO": (0, 0, 0, PLAIN),
    "segment store": (0, 1, 1, STEP),
    "tag map, tokens": (0, 2, 2, STEP),
    "word links, checks": (0, 3, 3, STEP),
    "parallel treebank": (0, 4, 4, RESULT),
    "pretrained model": (1, 0, 0, PLAIN),
    "fuzzy index": (1, 1, 1, STEP),
    "language model": (1, 2, 2, STEP),
    "phrases, neural model": (1, 3, 3, STEP),
    "reordered phrases": (1, 4, 4, STEP),
    "fine-tuning (--nmt)": (2, 0, 0, STEP),
    "tuning": (2, 1, 4, STEP),
    "scores and report": (3, 0, 0, RESULT),
    "engine": (3, 1, 4, RESULT),
    "input, syntax parsed": (4, 0, 0, PLAIN),
    "best matches": (4, 1, 1, STEP),
    "graft and decode": (4, 2, 2, STEP),
    "restore and check": (4, 3, 3, STEP),
    "translation": (4, 4, 4, PLAIN),
}
# Each arrow has the row and the column of the cell that it leaves.
RIGHT = [*((row, column) for row in (0, 4) for column in range(4)), (2, 0)]
BELOW = [
    *((row, column) for row in (0, 1) for column in range(1, 5)),
    *((1, 0), (2, 2.5), (3, 1), (3, 2), (3, 3)),
]
LEFT = [(3, 1)]
JOB = """\
msgid ""
msgstr ""
"Language: fr\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=2; plural=(n > 1);\\n"

msgid "Restart the selected kernel"
msgstr ""

#. The title of a dialog that opens from the Edit menu.
msgid "Delete the <b>selected cells</b>"
msgstr ""

msgid "Failed to open the file %s"
msgstr ""

msgid "Close %d terminal"
msgid_plural "Close %d terminals"
msgstr[0] ""
msgstr[1] ""

msgid "Upload the spreadsheet"
msgstr ""
"""


def workflow() -> str:
    def arrow(x: float, y: float, right: float, down: float) -> str:
        return f'<path d="M{MARGIN + x:g} {MARGIN + y:g}l{right} {down}" stroke="#555" marker-end="url(#head)"/>'

    size = 2 * MARGIN + 4 * ACROSS + WIDTH, 2 * MARGIN + 4 * DOWN + HEIGHT
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size[0]} {size[1]}" font-family="sans-serif" '
        'font-size="13" text-anchor="middle" role="img">',
        "<title>From a translation memory to an engine, and from input to translation</title>",
        '<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">'
        '<path d="M0 0L8 4L0 8z" fill="#555"/></marker>',
        f'<rect width="100%" height="100%" fill="{PLAIN}"/>',
    ]
    for label, (row, first, last, colour) in BOXES.items():
        x, y, width = MARGIN + first * ACROSS, MARGIN + row * DOWN, WIDTH + (last - first) * ACROSS
        lines.append(f'<rect x="{x}" y="{y}" width="{width}" height="{HEIGHT}" rx="6" fill="{colour}" stroke="#555"/>')
        lines.append(f'<text x="{x + width // 2}" y="{y + HEIGHT // 2 + 5}">{label}</text>')
    lines += (arrow(column * ACROSS + WIDTH, row * DOWN + HEIGHT / 2, ACROSS - WIDTH, 0) for row, column in RIGHT)
    lines += (arrow(column * ACROSS, row * DOWN + HEIGHT / 2, WIDTH - ACROSS, 0) for row, column in LEFT)
    lines += (arrow(column * ACROSS + WIDTH / 2, row * DOWN + HEIGHT, 0, DOWN - HEIGHT) for row, column in BELOW)
    return "\n".join([*lines, "</svg>\n"])


def photograph_editor(build: Path, picture: Path) -> None:
    """A copy of the engine is served, so that the build gets no correction and no job."""
    sys.path.insert(0, str(HERE.parents[1] / "tests"))
    from server.editor_page import Page, chromium
    from servers import serving

    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        job = Path(folder, "notebook.po")
        job.write_text(JOB, encoding="utf-8")
        with serving(shutil.copytree(find_engine(build), Path(folder, "engine"))) as server:
            page = Page(browser, server.url).upload(job)
            page.one("#row-1 .field").click()
            page.confirm(1)
            page.wait_for("#aids", "Edit menu")
            page.wait_for("#aids", "%")
            browser.save_screenshot(picture)


if __name__ == "__main__":
    (HERE / "workflow.svg").write_text(workflow(), encoding="utf-8")
    photograph_editor(Path(sys.argv[1]), HERE / "page.png")
