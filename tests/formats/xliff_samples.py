"""Small XLIFF files, and a stand-in for the engine that fills them."""

from collections import Counter

from formats.jobs import open_document

from tmgraft.core.files.sources import bytes_source

REVIEW = 'state="needs-review-translation" state-qualifier="mt-suggestion"'


def version_1(*files):
    """Each file is its target language and its body."""
    body = "".join(f'<file source-language="en" target-language="{code}"><body>{b}</body></file>' for code, b in files)
    return f'<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:sdl="sdl">{body}</xliff>'


def unit_1(content, attributes=""):
    return version_1(("fr", f'<trans-unit id="1"{attributes}>{content}</trans-unit>'))


def version_2(content, attributes=' trgLang="fr"'):
    start = f'<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en"{attributes}>'
    return f'{start}<file id="f"><unit id="1">{content}</unit></file></xliff>'


def shout(segment):
    return segment._replace(text="".join(letter.upper() if letter.isascii() else letter for letter in segment.text))


def filled(data, translate=shout, target="fr", counts=None):
    source = bytes_source("a.xlf", data.encode() if isinstance(data, str) else data)
    document = open_document(source, "en", target, Counter() if counts is None else counts)
    output = document.filled([translate(segment) for segment in document.segments])
    return output.decode() if isinstance(data, str) else output
