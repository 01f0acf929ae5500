"""Stand-ins for a mode, and the structure of a document as other readers than ours see it."""

import io
import re
import zipfile
from collections import Counter

from lxml import etree, html
from markdown_it import MarkdownIt

from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.jobs import Job

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
# The stand-in changes every `e` to this, so that each passage is written anew and the change can be undone.
CHANGED = "ɇ"


def changed(segment):
    return segment._replace(text=segment.text.replace("e", CHANGED))


def document_of(name, data):
    (document,) = Job(bytes_source(name, data if isinstance(data, bytes) else data.encode()), "en", "de", Counter())
    return document


def rewritten(name, data, translate=changed):
    document = document_of(name, data)
    return document.filled(list(map(translate, document.segments)))


def as_html(markdown):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(markdown)


def folded(text):
    return re.sub(r"[ \t\r\n]+", " ", text.replace(CHANGED, "e").replace(f"&#{ord(CHANGED)};", "e"))


def html_structure(page):
    """Each element's path and attributes, with the text of code. Their order may change in a translation."""
    root = html.fromstring(page if isinstance(page, bytes) else f"<div>{page}</div>")
    return Counter(
        (
            tuple(str(one.tag) for one in element.iterancestors()),
            str(element.tag),
            tuple(sorted(element.items())),
            element.text if element.tag in ("code", "pre", "script", "style") else "",
        )
        for element in root.iter()
    )


def word_paragraphs(data):
    """For each paragraph of each part: its properties, and each character and object with its looks and its place."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    roots = [etree.fromstring(archive.read(name)) for name in archive.namelist() if re.fullmatch(r"word/\w+.xml", name)]
    return [(_described(one.find(f"{W}pPr")), list(_content(one))) for root in roots for one in root.iter(f"{W}p")]


def word_structure(data):
    """The same without the text."""
    return [
        (own, {(*one[:2], "" if len(one[2]) == 1 else one[2]) for one in content})
        for own, content in word_paragraphs(data)
    ]


def _content(paragraph):
    for run in (run for run in paragraph.iter(f"{W}r") if next(run.iterancestors(f"{W}p")) is paragraph):
        place, look = (run.getparent().tag, *sorted(run.getparent().items())), _described(run.find(f"{W}rPr"))
        for child in run:
            if child.tag == f"{W}t":
                yield from ((place, look, letter) for letter in (child.text or "").replace(CHANGED, "e"))
            elif child.tag not in (f"{W}rPr", f"{W}lastRenderedPageBreak", f"{W}softHyphen"):
                yield (
                    place,
                    look,
                    "\u2011" if child.tag == f"{W}noBreakHyphen" else f"{child.tag} {child.items()} {child.text}",
                )


def _described(properties):
    inside = () if properties is None else properties.iterdescendants()
    return str([(one.tag, sorted(one.items())) for one in inside if one.tag not in (f"{W}lang", f"{W}noProof")])


def word_file(body, prolog="", **parts):
    document = f'{prolog}<w:document xmlns:w="{W[1:-1]}"><w:body>{body}</w:body></w:document>'
    main = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    types = "".join(f'<Override PartName="/word/{name}.xml" ContentType="{main}.{name}+xml"/>' for name in parts)
    members = {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/word/document.xml" ContentType="{main}.document.main+xml"/>{types}</Types>',
        "_rels/.rels": '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        '<Relationship Id="a" Target="word/document.xml" '
        'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>',
        "word/document.xml": document,
    } | {f"word/{name}.xml": f'<w:{name} xmlns:w="{W[1:-1]}">{text}</w:{name}>' for name, text in parts.items()}
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def field(instruction, result):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{run(result)}{end}"


MARKDOWN = """\
---
title: Open the file
---
# Open the file {#open}

Select the *folder* and click **Save**, then run `print all files`. See
[the help][help], [Settings] and <https://example.org/print>.[^1]

> [!NOTE]
> The file is empty.\\
> Close the window.

- [ ] Delete the ![open file](file.png "Open") image
  1. Print the page \\* and <kbd>Enter</kbd> &amp; <code>close window</code>

| Name | Open the file |
|---|---|
| `a \\| b` | Print \\| save |

```sh
open the file
```

<p align="center">Close the <b>window</b></p>

[^1]: Print the selected page.

[help]: https://example.org/open/file "Open the file"
[settings]: settings.md
"""
HTML = """\
<!DOCTYPE html>
<html><head><meta charset="utf-8"><title>Open the file</title>
<style>p > a { content: "open the file" }</style><script>if (a<b) alert("<p>Open the file</p>")</script></head>
<body><h1 class=title>Open the file</h1>
<p>Select the <a href="open.html?a=1&b=2" title="Open > file">folder</a> and
   run <code>print <i>all</i> files</code> &amp; save.<br>
Close the window
<p translate="no">Print the page
<p>Delete the <span class="x notranslate">Open File</span> image <img src="a.png" alt="Open the file">
<ul><li>Print the page<li>Open {{ user.name | title }} {% if a > b %}now{% endif %}</ul>
<div translate=no><p>Open the file</p><p translate=yes>Save the file</p></div>
<pre>open the file</pre><!-- <p>Open the file</p> --></body></html>
"""
CODE = '<w:rStyle w:val="VerbatimChar"/>'
WORD = word_file(
    f'<w:p><w:pPr><w:pStyle w:val="Heading1"/></w:pPr>{run("Op")}<w:proofErr/>{run("en the file")}</w:p>'
    f'<w:p>{run("Select the ")}<w:bookmarkStart w:id="1" w:name="a"/>{run("folder", "<w:b/>")}<w:bookmarkEnd w:id="1"/>'
    f'{run(" and open ")}<w:hyperlink w:anchor="a">{run("the help", "<w:i/>")}</w:hyperlink>{run(".")}</w:p>'
    f"<w:p>{run('Print page ')}{field('PAGE', 'seven')}<w:r><w:br/></w:r>{field('HYPERLINK a', 'Close the window')}"
    "</w:p>"
    f"<w:tbl><w:tr><w:tc><w:p>{run('Run ')}{run('print all', CODE)}"
    "<w:del><w:r><w:delText>open</w:delText></w:r></w:del></w:p></w:tc></w:tr></w:tbl><w:p/>",
    header=f"<w:p>{run('Delete the image')}</w:p>",
)
