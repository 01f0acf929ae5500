"""The smallest .xlsx and .ods files that hold some sheets, each a list of rows. `_` starts a hidden one's name."""

import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

OOXML = "http://schemas.openxmlformats.org"
MAIN, RELATIONS = f'xmlns="{OOXML}/spreadsheetml/2006/main"', f"{OOXML}/officeDocument/2006/relationships"
ODF = " ".join(
    f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text", "style")
)
DAY_ZERO = date(1899, 12, 30)


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def edited(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: archive.read(name).decode().replace(old, new) for name in archive.namelist()})


def xlsx(**sheets):
    strings = {}

    def cell(name, value):
        if isinstance(value, date):
            return f'<c r="{name}" s="1"><v>{(value - DAY_ZERO).days}</v></c>'
        if isinstance(value, str):
            return f'<c r="{name}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>' if value else ""
        return f'<c r="{name}" t="{"b" if isinstance(value, bool) else "n"}"><v>{value * 1}</v></c>'

    def relations(*links):
        items = (f'<Relationship Id="r{n}" Type="{RELATIONS}/{t}" Target="{to}"/>' for n, (t, to) in enumerate(links))
        return f'<Relationships xmlns="{OOXML}/package/2006/relationships">{"".join(items)}</Relationships>'

    parts, listed = {"_rels/.rels": relations(("officeDocument", "xl/workbook.xml"))}, ""
    for index, (title, rows) in enumerate(sheets.items()):
        cells = ["".join(cell(f"{chr(65 + c)}{r}", v) for c, v in enumerate(row)) for r, row in enumerate(rows, 1)]
        body = "".join(f"<row>{row}</row>" for row in cells)
        parts[f"xl/worksheets/{index}.xml"] = f"<worksheet {MAIN}><sheetData>{body}</sheetData></worksheet>"
        state = "hidden" if title.startswith("_") else "visible"
        listed += f'<sheet name="{title}" sheetId="{index + 1}" state="{state}" r:id="r{index}"/>'
    shared = "".join(f"<si><t>{escape(text)}</t></si>" for text in strings)
    parts["xl/sharedStrings.xml"] = f"<sst {MAIN}>{shared}</sst>"
    parts["xl/styles.xml"] = f'<styleSheet {MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'
    parts["xl/workbook.xml"] = f'<workbook {MAIN} xmlns:r="{RELATIONS}"><sheets>{listed}</sheets></workbook>'
    parts["xl/_rels/workbook.xml.rels"] = relations(*(("worksheet", f"worksheets/{n}.xml") for n in range(len(sheets))))
    return zipped(parts)


def ods(**sheets):
    def cell(value):
        if isinstance(value, str):
            text = f' office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
            return "<table:table-cell" + (text if value else "/>")
        kind = {date: "date", bool: "boolean"}.get(type(value))
        attribute = f"{kind}-value" if kind else "value"
        return f'<table:table-cell office:value-type="{kind or "float"}" office:{attribute}="{str(value).lower()}"/>'

    def table(title, rows):
        body = "".join(f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>" for row in rows)
        # LibreOffice describes the whole grid.
        rest = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell '
        rest += 'table:number-columns-repeated="1024"/></table:table-row>'
        return f'<table:table table:name="{title}" table:style-name="{title[0]}">{body}{rest}</table:table>'

    hidden = '<style:style style:name="_"><style:table-properties table:display="false"/></style:style>'
    tables = "".join(table(*sheet) for sheet in sheets.items())
    content = (
        f"<office:document-content {ODF}><office:automatic-styles>{hidden}</office:automatic-styles><office:body>"
        f"<office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})
