"""Align words in one direction, with whichever model is set."""

from dataclasses import replace

from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.smt.alignment.settings import AlignmentSettings, Direction
from tmgraft.smt.alignment.thot_models import thot_links
from tmgraft.smt.moses.giza import giza_links
from tmgraft.smt.moses.programs import ALIGNERS


def align_direction(corpus: Corpus, direction: Direction, settings: AlignmentSettings, effort: float = 1.0) -> Corpus:
    """Forward, each target word gets at most one link; backward, each source word."""
    if not len(corpus):
        return corpus
    given, generated = (corpus.source, corpus.target) if direction == "forward" else (corpus.target, corpus.source)
    if settings.model in ALIGNERS:
        links = Links.from_rows(giza_links(given, generated, settings))
    else:
        links = Links.from_rows(thot_links(given, generated, settings, effort))
    return replace(corpus, links=links if direction == "forward" else Links(links.links[:, ::-1].copy(), links.offsets))
