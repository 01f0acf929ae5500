"""A small source file and a partial German translation in each kind of locale file. The German is model-labelled."""

from typing import NamedTuple

from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.keyed.kinds import all_kinds


class Sample(NamedTuple):
    """`target` is the translation's path with `{}` for its language."""

    source: str
    target: str
    english: str
    german: str


def _plist(body):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">\n<dict>\n{body}</dict>\n</plist>\n'


def _rule(key, one, other):
    return f"""\t<key>{key}</key>
\t<dict>
\t\t<key>NSStringLocalizedFormatKey</key>
\t\t<string>%#@n@</string>
\t\t<key>n</key>
\t\t<dict>
\t\t\t<key>NSStringFormatSpecTypeKey</key>
\t\t\t<string>NSStringPluralRuleType</string>
\t\t\t<key>NSStringFormatValueTypeKey</key>
\t\t\t<string>d</string>
\t\t\t<key>one</key>
\t\t\t<string>{one}</string>
\t\t\t<key>other</key>
\t\t\t<string>{other}</string>
\t\t</dict>
\t</dict>
"""


def _resx(*entries):
    data = "".join(f'  <data name="{k}" xml:space="preserve">\n    <value>{v}</value>\n  </data>\n' for k, v in entries)
    header = '  <resheader name="resmimetype">\n    <value>text/microsoft-resx</value>\n  </resheader>\n'
    return f'<?xml version="1.0" encoding="utf-8"?>\n<root>\n{header}{data}</root>\n'


def _qt(label, opened, *more):
    messages = [f"<message>\n        <source>Open</source>\n        {opened}\n    </message>", *more]
    body = "".join(f"    {one}\n" for one in messages)
    head = f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n<TS version="2.1"{label}>\n'
    return f"{head}<context>\n    <name>Main</name>\n{body}</context>\n</TS>\n"


def _xliff(label, *units):
    body = "".join(
        f'      <trans-unit id="{key}">\n        <source>{source}</source>{target}\n      </trans-unit>\n'
        for key, source, target in units
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        f'  <file source-language="en"{label} datatype="plaintext" original="app">\n    <body>\n{body}    </body>\n'
        "  </file>\n</xliff>\n"
    )


QT_EMPTY = '<translation type="unfinished"></translation>'
QT_SAVE = f"<message>\n        <source>Save</source>\n        {QT_EMPTY}\n    </message>"
QT_FILES = """<message numerus="yes">
        <location filename="main.cpp" line="+3"/>
        <source>%n file(s)</source>
        <translation type="unfinished">
            <numerusform></numerusform>
            <numerusform></numerusform>
        </translation>
    </message>"""
CATALOGUE = """{
  "sourceLanguage" : "en",
  "strings" : {
    "%lld files" : {
      "localizations" : {
        "en" : {
          "variations" : {
            "plural" : {
              "one" : { "stringUnit" : { "state" : "translated", "value" : "%lld file" } },
              "other" : { "stringUnit" : { "state" : "translated", "value" : "%lld files" } }
            }
          }
        }
      }
    },
    "Acme" : {
      "shouldTranslate" : false
    },
    "Open" : {
      "localizations" : {
        "de" : {
          "stringUnit" : {
            "state" : "translated",
            "value" : "Öffnen"
          }
        }
      }
    },
    "Save" : {

    }
  },
  "version" : "1.0"
}"""
PO_HEADER = """msgid ""
msgstr ""
"Project-Id-Version: app\\n"
"Language: de\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=2; plural=(n != 1);\\n"
"""
SAMPLES = {
    "android": Sample(
        "res/values/strings.xml",
        "res/values-{}/strings.xml",
        """<?xml version="1.0" encoding="utf-8"?>
<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <string name="app" translatable="false">Acme</string>
    <string name="open">Open</string>
    <!-- A button -->
    <string name="save">Save</string>
    <string name="hello">Hello, <b><xliff:g id="name">%s</xliff:g></b></string>
    <string name="page"><![CDATA[Read <i>this</i>]]></string>
    <plurals name="files">
        <item quantity="one">%d file</item>
        <item quantity="other">%d files</item>
    </plurals>
    <string-array name="size_values"><item>small</item></string-array>
    <string-array name="sizes">
        <item>Small</item>
        <item>@string/open</item>
        <item>Large</item>
    </string-array>
</resources>
""",
        '<?xml version="1.0" encoding="utf-8"?>\n<resources>\n  <string name="open">Öffnen</string>\n</resources>\n',
    ),
    "strings": Sample(
        "App/en.lproj/Localizable.strings",
        "App/{}.lproj/Localizable.strings",
        '/* A menu */\n"new" = "New";\n"open" = "Open";\nsave = "Save";\n"a \\"b\\"" = "Close";\n',
        '"open"="Öffnen"; // checked\n"save"="";',
    ),
    "stringsdict": Sample(
        "App/en.lproj/Localizable.stringsdict",
        "App/{}.lproj/Localizable.stringsdict",
        _plist(_rule("days", "%d day", "%d days") + _rule("files", "%d file", "%d files")),
        _plist(_rule("days", "%d Tag", "%d Tage")),
    ),
    "xcstrings": Sample("App/Localizable.xcstrings", "App/Localizable.xcstrings", CATALOGUE, CATALOGUE),
    "arb": Sample(
        "l10n/app_en.arb",
        "l10n/app_{}.arb",
        '{\n  "new": "New",\n  "open": "Open",\n  "save": "Save",\n  "@save": {"description": "A button"}\n}\n',
        '{\n\t"@@locale": "de",\n\t"open": "Öffnen",\n\t"@open": {}\n}\n',
    ),
    "chrome": Sample(
        "_locales/en/messages.json",
        "_locales/{}/messages.json",
        """{
  "Open": {"message": "Open"},
  "save": {"message": "Save $N$", "description": "A button", "placeholders": {"n": {"content": "$1"}}}
}
""",
        '{\n  "open": {\n    "message": "Öffnen"\n  } // checked\n}\n',
    ),
    "json": Sample(
        "locales/en.json",
        "locales/{}.json",
        """{
  "menu": {"new": "New", "open": "Open", "save": "Save"},
  "file_one": "{{count}} file",
  "file_other": "{{count}} files",
  "type_other": "Other",
  "tips": {"all": ["First", 2, {"title": "Third"}]}
}
""",
        '{\n    "menu": {\n        "open": "Öffnen"\n    }\n}\n',
    ),
    "yaml": Sample(
        "config/locales/en.yml",
        "config/locales/{}.yml",
        """en:
  date:
    formats:
      short: "%b %d"
    month_names: [~, January, February]
  menu:
    open: Open
    "no": 'No'
    save: |
      Save
  files:
    zero: no files
    one: 1 file
    other: "%{count} files"
  tips:
    - First
    - Second
""",
        "de:\n    menu:\n        open: Öffnen # checked\n        save:\n",
    ),
    "properties": Sample(
        "messages.properties",
        "messages_{}.properties",
        "new=New\nopen=Open\n# A button\nsave\\ as: Save \\\n    as {0}\n",
        "# German\n\nopen = \\u00d6ffnen\n",
    ),
    "resx": Sample(
        "Strings.resx",
        "Strings.{}.resx",
        _resx(("New", "New"), ("Open", "Open"), ("&gt;&gt;a.Name", "a"), ("Save", "Save")).replace(
            "</root>", '  <data name="Size" type="System.Int32, mscorlib"><value>1</value></data>\n</root>'
        ),
        _resx(("Open", "Öffnen")),
    ),
    "qt": Sample(
        "i18n/app_en.ts",
        "i18n/app_{}.ts",
        _qt("", QT_EMPTY, QT_FILES, QT_SAVE),
        _qt(' language="de"', "<translation>Öffnen</translation>", QT_SAVE),
    ),
    "fluent": Sample(
        "locales/en/main.ftl",
        "locales/{}/main.ftl",
        """-brand = Acme
# A menu
open = Open
    .title = Open a file
save =
    .label = Save
    .accesskey = S
about = About { -brand }
""",
        "# A menu\nopen = Öffnen\n",
    ),
    "po": Sample(
        "po/app.pot",
        "po/{}.po",
        """msgid ""
msgstr "Project-Id-Version: app\\nPOT-Creation-Date: 2025-01-01 00:00+0000\\n"

msgid "Open"
msgstr ""

#: main.c:3
#, c-format
msgid "%d file"
msgid_plural "%d files"
msgstr[0] ""
msgstr[1] ""

msgctxt "menu"
msgid "Save"
msgstr ""
""",
        f'{PO_HEADER}\nmsgid "Open"\nmsgstr "Öffnen"\n\n# Keep it short\nmsgctxt "menu"\nmsgid "Save"\nmsgstr ""\n',
    ),
    "xliff": Sample(
        "locale/messages.xlf",
        "locale/messages.{}.xlf",
        _xliff("", ("open", "Open", ""), ("hello", 'Hello, <x id="NAME"/> &amp; co', ""), ("save", "Save", "")),
        _xliff(' target-language="de"', ("open", "Open", "\n        <target>Öffnen</target>"), ("save", "Save", "")),
    ),
}


def read(kind, data, language="de", source=None):
    """Parse a text or bytes. With a `source`, which is a text too, it is a translation of that."""
    original = None if source is None else read(kind, source, "")
    data = data.encode() if isinstance(data, str) else data
    return all_kinds()[kind].read(bytes_source(f"sample{all_kinds()[kind].suffixes[0]}", data), language, original)


def german(kind):
    return read(kind, SAMPLES[kind].german, "de", SAMPLES[kind].english)


def missing(file, translate=str.upper):
    """The changes that give each missing form a text, which is made from its source."""
    found = {
        key: {pair.form: translate(pair.source) for pair in file.pairs(original) if pair.target is None}
        for key, original in file.to_translate.items()
    }
    return {key: texts for key, texts in found.items() if texts}


def filled(file, translate=lambda text: f"Ü {text}", is_draft=True):
    result, refused = file.with_texts(missing(file, translate), is_draft)
    assert refused == []
    return result


def write_project(root, *kinds):
    for kind in kinds:
        source, target, english, translation = SAMPLES[kind]
        for name, text in ((source, english), (target.format("de"), translation)):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text, encoding="utf-8")
