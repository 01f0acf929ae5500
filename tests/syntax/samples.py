"""Strategies for well-formed strings in each syntax, made of the sample memory's words. Each has the word "folder"."""

import re

from hypothesis import strategies as st

# The memory lacks "zebra", and "icon" is for a glossary whose translation ends in an apostrophe.
PHRASES = st.sampled_from(
    ["file", "the table", "the hidden chart", "open", "the empty document", "zebra", "print the style", "2 files"]
)
OPENINGS = st.sampled_from(["Open", "Delete", "Click", "Cannot copy", "Save the current", "Rename the"])
ENDINGS = st.sampled_from(["", ".", "!", ":", "…"])
GAPS = st.sampled_from([" ", " ", " ", ", ", ". Print ", " and "])
ELISIONS = [("icon", "l'"), ("copy", "l'image")]


def sentences(pieces, phrases=PHRASES):
    @st.composite
    def sentence(draw):
        parts = draw(st.lists(pieces, min_size=1, max_size=4)) + draw(st.lists(phrases, max_size=3)) + ["the folder"]
        return draw(OPENINGS) + "".join(draw(GAPS) + part for part in draw(st.permutations(parts))) + draw(ENDINGS)

    return sentence()


def tokens(*choices):
    """Each alone, in brackets, or in quotation marks."""
    return st.builds(str.format, st.sampled_from(["{}", "{}", "{}", "({})", '"{}"']), st.sampled_from(choices))


def wrapped(*frames, inner=PHRASES):
    """Phrases in the place of each frame's `…`."""
    return st.builds(lambda frame, text: frame.replace("…", text), st.sampled_from(frames), inner)


def _branches(frame, inner):
    texts = st.lists(inner, min_size=frame.count("…"), max_size=frame.count("…"))
    return texts.map(lambda found: frame.replace("%", "%%").replace("…", "%s") % tuple(found))


def _words(*choices):
    return st.lists(st.one_of(PHRASES, *choices), min_size=1, max_size=3).map(" ".join)


ICU_SIMPLE = tokens("{0}", "{1}", "{ 0 }", "icon {1}", "'{'", "'{zebra}'", "zebra''s", "{3, number}")
ICU_PLURAL = st.one_of(
    _branches(frame, _words(ICU_SIMPLE, st.just("icon")))
    for frame in (
        "{3, plural, one {# …} other {# …}}",
        "{3,plural,=0{…}one{… #}other{… #}}",
        "{3, plural, offset:1 =1 {…} one {# …} other {icon # …}}",
    )
)
ICU = sentences(ICU_SIMPLE | ICU_PLURAL | _branches("{2, select, a {…} other {…}}", _words(ICU_SIMPLE) | ICU_PLURAL))
JAVA_SIMPLE = tokens("{0}", "{1}", "icon {1}", "''{0}''", "copy {0}", "{3,number,#0.#}")
JAVA = sentences(JAVA_SIMPLE | _branches("{3,choice,0#…|1#…|1<{3,number} …}", _words(st.just("{0}"))))

FLUENT_SIMPLE = tokens(
    "{ $user }", "{$n}", "{ -brand }", "{ menu.label }", '{"{"}', '{ DATETIME($day, month: "long") }'
)
FLUENT_PLURAL = _branches("{ $n ->\n    [0] …\n    [one] { $n } …\n   *[other] { $n } …\n}", _words(FLUENT_SIMPLE))
FLUENT = sentences(
    FLUENT_SIMPLE | FLUENT_PLURAL | _branches("{ $kind ->\n  [a] …\n *[b] …\n}", _words(FLUENT_SIMPLE) | FLUENT_PLURAL)
)

MARKDOWN_SIMPLE = wrapped("`…`", "``…`x``", "![…](a_b.png)") | tokens("<https://example.org/a_b>", r"\*", r"\[x\]")
MARKDOWN_LINE = sentences(
    MARKDOWN_SIMPLE
    | wrapped("*…*", "**…**", "_…_", "__…__", "***…***", "~~…~~", "**…:**", '*"…"*', "**`…`**")
    | wrapped("[…](open/file.md)", '[…](https://example.org/a_(b) "x")', "[**…**](#table)", "**[…](a)**", "**a *…* b**")
)
MARKDOWN = MARKDOWN_LINE | st.one_of(
    _branches(frame, MARKDOWN_LINE)
    for frame in ("## …\n\n…", "- …\n- …", "1. …\n\n> …", "| … | … |\n|---|:-:|", "…\n\n~~~sh\nopen the file\n~~~")
)
RST = sentences(
    wrapped("*…*", "**…**", "``…``", ":guilabel:`…`", ":doc:`… <open/file>`", "`… <https://example.org/file>`__")
    | tokens(":ref:`open-file`", ":py:func:`file.open`", "|product|", "manual_", "[1]_", r"\*", "`table`")
)
HTML = sentences(
    wrapped(
        "<b>…</b>", '<a href="open?a=1&amp;b=%s" title="Open the file">…</a>', "<em><i>…</i></em>", "<code>…</code>"
    )
    | wrapped('<span translate="no">…</span>', "<!-- … -->", "<style>p { content: '…' }</style>", "&quot;…&quot;")
    | tokens("<br>", "<br/>", '<img src="file.png" alt="the chart">', "&amp;", "&lt;b&gt;", "&lt;", "&#169;")
)

# Each dialect's flag, and directives that may stand in one string.
PRINTF = {
    "c-format": ("%s", "%d", "%-10s", "%5.2f", "%lu", "%zu", "%#x", "%%", "%d%%", "%.*s", "%c", "%dx%d", "%s/%s"),
    "objc-format": ("%@", "%ld", "%.1f"),
    "python-format": ("%(file)s", "%(open)d", "%(table)5.1f", "%(chart)r", "%%", "%(open)d%%"),
    "php-format": ("%1$s", "%2$d", "%1$sthe file%3$s", "%4$05.1f"),
    "ruby-format": ("%<file>s", "%<open>05d", "%{table}", "%%"),
    "java-printf-format": ("%s", "%,d", "%n", "%tY", "%b", "%%"),
    "qt-format": ("%1", "%2", "%L3", "%1/%2"),
    "boost-format": ("%1%", "%2%", "%1%/%2%"),
}
VARIABLES = {
    "apple": ("%#@files@", "%1$#@table@", "%@", "%2$@"),
    "percent-name": ("%file%", "%open_table%", "%chart.style%", "%PRODUCTNAME"),
    "braces": ("{file}", "{0}", "{table.style}", "{open!r}", "{chart:>8}", "{1[file]}", "{open:{0}}"),
    "templates": ("{{file}}", "{{ open table }}", "{% print file %}", "<%= file %>", "#{table}"),
    "shell": ("$file", "${table}", "$OPEN_FILE", "${chart}s"),
    "colon": (":file", ":open_table", ":chart"),
    "options": ("--open", "--hidden-file", "-p", "--style=FILE", "--table[=WHEN]"),
}


@st.composite
def labels(draw, mark):
    """A short label with the mark before a letter of its first word, or before another word."""
    verb = draw(st.sampled_from(["Open", "Delete", "Print"]))
    label = f"{verb} {draw(PHRASES)} folder{draw(st.sampled_from(['', '...', ':', '…']))}"
    place = draw(st.sampled_from([0, 1, 2, *(word.start() for word in re.finditer(r"\b[a-z]", label))]))
    return label[:place] + mark + label[place:]


@st.composite
def help_texts(draw):
    """Rows whose descriptions start in one column, which is given too."""
    terms = st.sampled_from(["  -a, --all", "      --open-file", "  -o, --table=FILE", "  -p", "      --style[=WHEN]"])
    column = draw(st.integers(22, 30))
    rows = draw(st.lists(st.tuples(terms, _words(st.just("--all"))), min_size=1, max_size=4))
    return "".join(f"{term:{column}}open the folder {text}\n" for term, text in rows), column


def syntax_warnings(translation):
    """The toy memory lacks many words, and warns of them."""
    return [warning for warning in translation.warnings if warning.kind in ("syntax", "limit", "failure")]
