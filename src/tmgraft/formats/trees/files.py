"""Read trees and treebanks whatever their format, and export a treebank."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from tmgraft.core.errors import InputError, SettingsError
from tmgraft.core.files.decoding import TextReader, read_lines
from tmgraft.core.files.sources import Source, file_source
from tmgraft.formats.models.text_files import write_model_lines
from tmgraft.formats.trees.bracketed import read_linked_pairs, read_sentences
from tmgraft.formats.trees.conllu import read_conllu
from tmgraft.formats.trees.stockholm import read_stockholm, stockholm_lines
from tmgraft.formats.trees.tiger import read_tiger, tiger_lines
from tmgraft.formats.trees.tree import Parse, Sentence, TreePair
from tmgraft.formats.xml.parsing import root_name

CONLLU = re.compile(r"(?:\s|#.*\n)*+1(?:-\d+)?(?:\t[^\t\n]*){3}")
TIGER_ROOTS = ("corpus", "subcorpus")
TIGER_FILES, LINK_FILE = ("source.xml", "target.xml"), "links.xml"


def read_parses(source: Source) -> Iterator[Parse]:
    """The sentences of a file of TIGER-XML, CoNLL-U, or lines that hold trees, tagged words or plain words."""
    head = _head(source)
    if root_name(head) in TIGER_ROOTS:
        return (Parse(Sentence.of(graph.tree), graph.place) for graph in read_tiger(source))
    if head.lstrip().startswith("<?xml"):
        raise InputError(f"{source.name} is XML without a <corpus>. Give TIGER-XML, CoNLL-U or bracketed trees.")
    return (read_conllu if CONLLU.match(head.replace("\r", "\n")) else read_sentences)(read_lines(source), source.name)


def read_treebank(paths: Sequence[Path]) -> list[TreePair]:
    """A treebank with its links: one bracketed file, or a Stockholm TreeAligner file and its two TIGER-XML files."""
    sources = list(map(file_source, paths))
    if len(sources) == 3:
        pairs = read_stockholm(*sources)
    elif len(sources) == 1 and not root_name(_head(sources[0])):
        pairs = list(read_linked_pairs(read_lines(sources[0]), sources[0].name))
    else:
        raise SettingsError(
            f"{', '.join(map(str, paths))} cannot be a treebank. Give one bracketed file, or three files: "
            "Stockholm TreeAligner links, then the source and the target trees in TIGER-XML."
        )
    if not any(len(pair.links) for pair in pairs):
        raise InputError(f"{paths[0]} holds no links. Give a treebank whose nodes are linked.")
    return pairs


def write_tiger_treebank(folder: Path, pairs: Sequence[TreePair], languages: Sequence[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    sides = [pair.source for pair in pairs], [pair.target for pair in pairs]
    for name, trees in zip(TIGER_FILES, sides, strict=True):
        write_model_lines(folder / name, tiger_lines(trees, Path(name).stem))
    write_model_lines(folder / LINK_FILE, stockholm_lines(pairs, TIGER_FILES, languages))


def _head(source: Source) -> str:
    return next(chain(TextReader(source), [""]))
