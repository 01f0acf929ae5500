"""A long PO or XLIFF file is filled in parts, which must come to the same bytes as the whole."""

import gc
import re
import tracemalloc
from collections import Counter

import pytest
from formats.jobs import open_document

from tmgraft.core.errors import InputError
from tmgraft.core.files import sources
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.jobs import Job

ENTRIES = r"""#: a.c:1
#, c-format
msgid "Open %s"
msgstr ""

#~ msgid "Gone"
#~ msgstr "Parti"
# tmgraft: an old note
msgctxt "menu"
msgid "Close"
msgstr ""
msgid "Caf\351"
msgstr "Bistrot"

#, fuzzy
msgid "Save"
msgstr "Sauver"

msgid "One file"
msgid_plural "Files"
msgstr[0] ""
msgstr[1] ""
# the end"""
HEADER = 'msgid ""\nmsgstr ""\n"Language: {}\\n"\n"Content-Type: text/plain; charset=CHARSET\\n"\n\n'
XLIFF_1 = """ <?xml version="1.0"?><!--<file>--><x:xliff version="1.2" xmlns:x="urn:oasis:names:tc:xliff:document:1.2">
<x:file source-language="en_US" target-language="en" original="a > b"><x:body>
<x:trans-unit id="0" translate="no"><x:source>Locked</x:source></x:trans-unit>
<x:group maxwidth="9" size-unit="char">
 <x:trans-unit id="1"><x:source>One & <x:g id="1">two</x:g></x:source></x:trans-unit>
 <x:trans-unit id="2"><x:source><![CDATA[</x:trans-unit>]]></x:source><x:target xml:lang="en"/></x:trans-unit>
</x:group>
<x:group restype="x-gettext-plurals">
 <x:context-group><x:context context-type="x-po-msgctxt">count</x:context></x:context-group>
 <x:trans-unit id="3"><x:source>A file</x:source></x:trans-unit>
 <x:trans-unit id="4"><x:source>Files</x:source></x:trans-unit>
</x:group></x:body></x:file>
<x:file source-language="en" target-language="fr_CA"><x:body>
<x:trans-unit id="1"><x:source>Done</x:source><x:target state="final">Fait</x:target></x:trans-unit>
<x:trans-unit id="2"><x:source>Late</x:source></x:trans-unit></x:body></x:file>
<x:file source-language="en" target-language="fr_BE"><x:body>
<x:trans-unit id="1"><x:source>All</x:source><x:target>Tout</x:target></x:trans-unit></x:body></x:file>
<x:file source-language="en" target-language="de"><x:body>
<x:trans-unit id="1"><x:source>Foreign</x:source></x:trans-unit></x:body></x:file></x:xliff>
"""
XLIFF_2 = """<xliff version="2.0" srcLang="en" xmlns="urn:oasis:names:tc:xliff:document:2.0"
 xmlns:slr="urn:oasis:names:tc:xliff:sizerestriction:2.0"><file id="f">
<slr:profiles storageProfile="xliff:utf16"><slr:normalization general="nfc"/></slr:profiles>
<unit id="0" translate="no"><segment><source>Locked</source></segment></unit>
<unit id="1"><segment><source>One</source></segment><ignorable><source>.</source></ignorable></unit>
<unit id="2" slr:storageRestriction="8"><segment><source>Two</source></segment></unit></file></xliff>"""
JOBS = {
    "po": (HEADER.format("fr") + ENTRIES).encode(),
    "po with a mark and CRLF": ("\ufeff" + HEADER.format("fr") + ENTRIES).replace("\n", "\r\n").encode(),
    "po of another language": (HEADER.format("de") + ENTRIES).encode(),
    "po without a header": ENTRIES.encode(),
    "po with a late header": f"{ENTRIES}\n{HEADER.format('fr-ca')}".encode(),
    "xliff 1": XLIFF_1.encode(),
    "xliff 1 in UTF-16": XLIFF_1.encode("utf-16"),
    "xliff 1 with wrong labels": XLIFF_1.replace('source-language="en', 'source-language="it').encode(),
    "xliff 2": XLIFF_2.encode(),
}


@pytest.fixture
def in_parts(monkeypatch):
    def in_parts(data, size, target="fr"):
        with monkeypatch.context() as patch:
            patch.setattr("tmgraft.formats.format.WHOLE_BYTES", 0)
            for module in ("po_format", "xliff_format"):
                monkeypatch.setattr(f"tmgraft.formats.bilingual.{module}.PART_ENTRIES", size)
            job = Job(bytes_source("job", data), "en", target, counts := Counter())
            next(iter(job))
        return job, counts

    return in_parts


def outcome(documents, counts):
    filled = b"".join(
        one.filled([old._replace(text=old.text + " œ") for old in one.segments], [["a note"]] * len(one.segments))
        for one in documents
    )
    found = [entry for one in documents for entry in one.entries]
    return filled, found, next(iter(documents)).confirmed, counts


def whole_outcome(data, target="fr"):
    counts = Counter()
    return outcome([open_document(bytes_source("job", data), "en", target, counts)], counts)


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("chunk", [50, 1 << 18])
@pytest.mark.parametrize("name", JOBS)
def test_the_parts_come_to_the_whole(in_parts, monkeypatch, name, chunk, size):
    monkeypatch.setattr(sources, "CHUNK_BYTES", chunk)
    job, counts = in_parts(JOBS[name], size)
    assert len(list(job)) > 1
    assert outcome(job, counts) == whole_outcome(JOBS[name])


def test_real_jobs_come_to_the_whole(in_parts, shared):
    paths, parted = [*shared.glob("jobs/*.po"), *shared.glob("formats/xliff/*.*l*f*")], 0
    for path in paths:
        data = path.read_bytes().replace(b'\nmsgstr "D', b'\nmsgstr ""\n# "D')
        try:
            job, counts = in_parts(data, 3, "de")
        except InputError as error:  # the file's translations are in another language
            with pytest.raises(InputError, match=re.escape(str(error))):
                whole_outcome(data, "de")
            continue
        parted += len(list(job)) > 1
        assert outcome(job, counts) == whole_outcome(data, "de"), path
    assert parted >= 15


def test_a_catalogue_that_may_have_to_change_its_encoding_is_held_whole(in_parts):
    data = (HEADER.format("fr").replace("CHARSET", "ISO-8859-1") + ENTRIES).encode()
    assert "Bistrot" in (text := outcome(*in_parts(data, 1))[0].decode())
    assert "Café" in text
    assert "charset=UTF-8" in text


@pytest.mark.parametrize(
    ("data", "place"),
    [
        (XLIFF_1.replace("Late</x:source>", "Late"), "line 15:"),
        (XLIFF_1.removesuffix("</x:xliff>\n"), "line 19:"),
        (ENTRIES.replace('msgid "Save"', "Save"), "line 16, entry 4"),
    ],
)
def test_a_fault_is_placed_in_the_whole_file(in_parts, data, place):
    with pytest.raises(InputError, match=place):
        in_parts(data.encode(), 1)


@pytest.mark.parametrize(
    "written",
    [
        lambda numbers: "".join(f'msgid "Open file {n}"\nmsgstr ""\n\n' for n in numbers),
        lambda numbers: "<xliff><file><body>{}</body></file></xliff>".format(
            "".join(f'<trans-unit id="{n}"><source>Open file {n}</source></trans-unit>' for n in numbers)
        ),
    ],
    ids=["po", "xliff"],
)
def test_memory_does_not_grow_with_the_job(in_parts, monkeypatch, written):
    def peak(count):
        data = written(range(count)).encode()
        gc.collect()
        tracemalloc.start()
        try:
            assert sum(len(part.segments) for part in in_parts(data, 50)[0]) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    monkeypatch.setattr(sources, "CHUNK_BYTES", 4096)
    assert peak(4000) < 2 * peak(500)
