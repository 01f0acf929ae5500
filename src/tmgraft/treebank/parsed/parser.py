"""Give segments the parses that the user's files or parser hold for them."""

import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extractOne

from tmgraft.core.errors import InputError, SettingsError
from tmgraft.core.files.sources import bytes_source, file_source
from tmgraft.formats.trees.files import read_parses
from tmgraft.formats.trees.tree import Parse, Sentence
from tmgraft.treebank.parsed.letters import letters_of
from tmgraft.treebank.parsed.udpipe import Udpipe
from tmgraft.treebank.settings import ParserSettings

SHOWN_CHARACTERS = 300


def find_parses(
    texts: Sequence[str], settings: ParserSettings, side: str, unwanted: Sequence[str] = ()
) -> list[Sentence | None]:
    """For each text, the parse with its letters, wherever that stands. A parser is given what the files lack.

    A parse that fits none of the texts, nor of the `unwanted` ones, is an error.
    """
    if settings.command and settings.udpipe:
        raise SettingsError(f"parsed.{side} has both a command and a UDPipe model. Give one.")
    if settings.training and not settings.udpipe:
        raise SettingsError(f"Only a build trains a parser. Give its results/{side}.udpipe as parsed.{side}.udpipe.")
    keys = [letters_of(text) for text in texts]
    segments = {letters_of(text): text for text in unwanted} | dict(zip(keys, texts, strict=True))
    parses: dict[str, Sentence] = {}
    for path in settings.files:
        for parse in read_parses(file_source(Path(path))):
            letters = letters_of(*parse.sentence.words)
            if letters not in segments:
                nearest = extractOne(letters, list(segments), scorer=Levenshtein.normalized_similarity)
                raise _mismatch(parse, f"the nearest {side} segment's", segments[nearest[0]] if nearest else "")
            parses.setdefault(letters, parse.sentence)
    unparsed = {letters: segments[letters] for letters in keys if letters and letters not in parses}
    if settings.command and unparsed:
        parses |= zip(unparsed, run_parser(settings.command, list(unparsed.values()), side), strict=True)
    elif settings.udpipe and unparsed:
        model = Udpipe(Path(settings.udpipe))
        parsed = {letters: model.parse(text) for letters, text in unparsed.items()}
        parses |= {letters: one for letters, one in parsed.items() if one and letters_of(*one.words) == letters}
    return [parses.get(letters) for letters in keys]


def run_parser(command: str, texts: list[str], side: str) -> list[Sentence]:
    """Send one text a line to the command's standard input, and read one parse for each from its output."""
    setting = f"parsed.{side}.command"
    try:
        arguments = shlex.split(command)
        lines = "".join(" ".join(text.split()) + "\n" for text in texts)
        finished = subprocess.run(arguments, input=lines.encode(), capture_output=True, check=False)
    except (OSError, ValueError, IndexError) as error:
        raise SettingsError(f"Cannot run {command!r} ({error}). Correct {setting}.") from None
    if finished.returncode:
        complaint = " ".join(finished.stderr.decode(errors="replace").split())[-SHOWN_CHARACTERS:]
        raise SettingsError(f"{command!r} ended with status {finished.returncode}: {complaint!r}. Correct {setting}.")
    parses = list(read_parses(bytes_source(f"the output of {setting}", finished.stdout)))
    for parse, text in zip(parses, texts, strict=False):
        if letters_of(*parse.sentence.words) != letters_of(text):
            raise _mismatch(parse, "its segment's", text)
    if len(parses) != len(texts):
        raise InputError(f"{setting} gave {len(parses)} parses for {len(texts)} lines. It must give one for each line.")
    return [parse.sentence for parse in parses]


def as_used(sentence: Sentence, use: str) -> Sentence:
    """As much of a parse as the setting `use` asks for."""
    if use == "tagged" and sentence.tree:
        return Sentence(sentence.words, None, sentence.tree.tags())
    return Sentence(sentence.words) if use == "string" else sentence


def _mismatch(parse: Parse, whose: str, text: str) -> InputError:
    words = " ".join(parse.sentence.words)
    return InputError(
        f"{parse.place}: the tree's words {words[:SHOWN_CHARACTERS]!r} differ from {whose}, "
        f"{text[:SHOWN_CHARACTERS]!r}. Parse each segment's tag-free text, unchanged, as one sentence."
    )
