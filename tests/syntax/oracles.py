"""Other people's parsers. Each function gives what a translation must share with its source, or fails."""

import ctypes
import ctypes.util
import subprocess
from collections import Counter
from functools import cache
from html.parser import HTMLParser

import polib
import pytest
from docutils import nodes
from docutils.core import publish_doctree
from docutils.parsers.rst import roles
from fluent.syntax import FluentParser, ast
from fluent.syntax.visitor import Visitor
from markdown_it import MarkdownIt

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
LONGEST_MESSAGE = 10_000


@cache
def _icu_function(name):
    """ICU's C functions end in its major version."""
    library = ctypes.util.find_library("icui18n")
    if not library:
        pytest.skip("ICU's library libicui18n is not installed")
    loaded = ctypes.CDLL(library)
    return next(getattr(loaded, one) for n in range(50, 120) if hasattr(loaded, one := f"{name}_{n}"))


def _icu_call(name, result, *arguments, after_status=()):
    function, status = _icu_function(name), ctypes.c_int(0)
    function.restype = result
    value = function(*arguments, ctypes.byref(status), *after_status)
    if status.value > 0:
        raise ValueError(f"{name} gave ICU's error {status.value}")
    return value


def _utf_16(text):
    return (text + "\0").encode("utf-16-le")


def icu_format(message, language, first="", second="", selector="", number=0):
    """What ICU's MessageFormat prints. Arguments 0 to 2 are strings, and 3 is a number."""
    opened = ctypes.c_void_p(_icu_call("umsg_open", ctypes.c_void_p, _utf_16(message), -1, language.encode(), None))
    output = ctypes.create_string_buffer(2 * LONGEST_MESSAGE)
    values = (*map(_utf_16, (first, second, selector)), ctypes.c_double(number))
    length = _icu_call("umsg_format", ctypes.c_int, opened, output, LONGEST_MESSAGE, after_status=values)
    _icu_function("umsg_close")(opened)
    return output.raw[: 2 * length].decode("utf-16-le")


def icu_categories(language, kind="plural"):
    """The categories that ICU itself picks for some numbers, whole and broken."""
    names = ("zero", "one", "two", "few", "many", "other")
    message = f"{{3, {kind}, " + " ".join(f"{name} {{{name}}}" for name in names) + "}"
    return {icu_format(message, language, number=number) for number in (*range(120), 0.5, 1.5)}


class _FluentParts(Visitor):
    def __init__(self):
        self.references, self.selections = set(), []

    def generic_visit(self, node):
        if isinstance(node, ast.SelectExpression):
            self.selections.append(
                [("*" * one.default) + (getattr(one.key, "name", None) or one.key.value) for one in node.variants]
            )
        elif isinstance(node, ast.Identifier | ast.StringLiteral):
            self.references.add(getattr(node, "name", None) or node.value)
        if isinstance(node, ast.Variant):
            self.visit(node.value)
        else:
            super().generic_visit(node)


def fluent_parts(value):
    """The names and literals that a message's value refers to, and the keys of each selection."""
    (message,) = FluentParser().parse("key = " + value.replace("\n", "\n ") + "\n").body
    assert isinstance(message, ast.Message) and not message.attributes, value
    parts = _FluentParts()
    parts.visit(message.value)
    return parts.references, parts.selections


def markdown_parts(text):
    """The blocks in order, and the inline markup with its code and addresses."""
    blocks = MARKDOWN.parse(text)
    inline = (token for block in blocks for token in block.children or () if token.type not in ("text", "softbreak"))
    return [(block.type, block.markup, block.content * (block.tag == "code")) for block in blocks], Counter(
        (token.type, token.attrGet("href") or token.attrGet("src"), token.content * (token.type != "image"))
        for token in inline
    )


def _sphinx_role(name, raw, text, *_):
    """A label is all that is shown of `guilabel`; the others name a target, after their text or alone."""
    return [nodes.inline(raw, text, role=name, target="" if name == "guilabel" else text.rpartition("<")[2])], []


for _name in ("ref", "doc", "guilabel", "py:func"):
    roles.register_local_role(_name, _sphinx_role)


def rst_parts(text):
    """The elements, with their literals and targets. A fault in the markup is an element too."""
    definitions = "\n\n.. |product| replace:: x\n.. _manual: https://example.org\n.. [1] x\n"
    tree = publish_doctree(text + definitions, settings_overrides={"report_level": 5, "_disable_config": True})
    assert not tree.parse_messages, (text, tree.parse_messages[0].astext())
    return Counter(
        (node.tagname, *map(node.get, ("refuri", "role", "target")), node.astext() * ("literal" in node.tagname))
        for node in tree.findall(nodes.Element)
    )


class _HtmlParts(HTMLParser):
    def __init__(self):
        super().__init__()
        self.parts, self.open = Counter(), []

    def handle_starttag(self, tag, attrs):
        self.parts[tag, tuple((name, value) for name, value in attrs if name not in ("alt", "title"))] += 1
        if tag not in ("br", "img"):
            self.open.append((tag, tag in ("code", "style") or ("translate", "no") in attrs))

    def handle_startendtag(self, tag, attrs):
        self.handle_starttag(tag, attrs)

    def handle_endtag(self, tag):
        assert self.open.pop()[0] == tag

    def handle_comment(self, data):
        self.parts["comment", data] += 1

    def handle_data(self, data):
        if any(is_kept for _, is_kept in self.open):
            self.parts["kept", data] += 1


def html_parts(text):
    """The elements with their attributes, the comments, and the text that is not to be translated."""
    parser = _HtmlParts()
    parser.feed(text)
    parser.close()
    assert not parser.open
    return parser.parts


def msgfmt_faults(source, translation, flag):
    """What `msgfmt -c` says against the pair."""
    catalogue = polib.POFile()
    catalogue.metadata = {"Content-Type": "text/plain; charset=UTF-8"}
    catalogue.append(polib.POEntry(msgid=source, msgstr=translation, flags=[flag]))
    done = subprocess.run(["msgfmt", "-c", "-o", "-", "-"], input=str(catalogue).encode(), capture_output=True)
    return done.stderr.decode() if done.returncode else ""
