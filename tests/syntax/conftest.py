import pytest
from syntax.samples import syntax_warnings

from tmgraft import Engine
from tmgraft.formats.hints import Hints


@pytest.fixture(scope="session")
def engine(built):
    return Engine.load(built)


@pytest.fixture(scope="session")
def translate(engine):
    """The whole result for one string, with a PO entry's flags."""

    def result(text, flags=(), **options):
        (translation,) = engine.translate([text], hints=[Hints(flags=tuple(flags))], threads=1, **options)
        return translation

    return result


@pytest.fixture(scope="session")
def french(translate):
    """The translation of a string, which must come without a warning about its syntax."""

    def text_of(text, flags=(), **options):
        translation = translate(text, flags, **options)
        assert (translation.error, syntax_warnings(translation)) == (None, []), text
        return translation.translation

    return text_of
