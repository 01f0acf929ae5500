from collections import Counter

import pytest
from formats.jobs import open_document

from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.memories import read_glossary, read_memories


@pytest.fixture
def counts():
    return Counter()


@pytest.fixture
def read(tmp_path, counts):
    """Save some text or bytes as a memory, and give its units."""

    def read(content, name="memory.tmx", source="en", target="fr", encoding=None):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_memories([path], source, target, counts, encoding))

    return read


@pytest.fixture
def read_pairs(read):
    return lambda *arguments, **options: [(u.source.text, u.target.text) for u in read(*arguments, **options)]


@pytest.fixture
def terms(tmp_path):
    """Save some text or bytes as a glossary, and give its terms."""

    def terms(content, name, target="fr"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_glossary(tmp_path / name, "en", target)

    return terms


@pytest.fixture
def job(counts):
    """Open some text as a file to translate from English into French."""
    return lambda text, output="": open_document(bytes_source("job", text.encode()), "en", "fr", counts, output)


@pytest.fixture(scope="session")
def tmx():
    """A TMX document with each unit on a line of its own, from line 3. A unit is markup, or its two segments'."""

    def tmx(*units, declared="UTF-8", codes=("en", "fr")):
        def variants(pair):
            return "".join(f'<tuv xml:lang="{c}"><seg>{seg}</seg></tuv>' for c, seg in zip(codes, pair, strict=True))

        body = "".join(f"<tu>{unit if isinstance(unit, str) else variants(unit)}</tu>\n" for unit in units)
        return f'<?xml version="1.0" encoding="{declared}"?>\n<tmx version="1.4"><header/><body>\n{body}</body></tmx>\n'

    return tmx
