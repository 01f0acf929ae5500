"""Link the nodes of sentence pairs that come as trees, tagged strings or plain strings."""

import argparse
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from tmgraft.cli.common import Output, add_settings, input_source, report_counts
from tmgraft.core.errors import InputError, SettingsError
from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.inputs import check_writable
from tmgraft.formats.trees.bracketed import read_sentence_pairs, write_tree_pair
from tmgraft.formats.trees.files import LINK_FILE, TIGER_FILES, read_parses, read_treebank, write_tiger_treebank
from tmgraft.formats.trees.tree import Parse, Sentence, TreePair
from tmgraft.settings.loading import load_settings
from tmgraft.settings.overrides import parse_assignments
from tmgraft.smt.lexicon_text import read_lexicons
from tmgraft.treebank.agreement import check_same_sentences, compare_links, compare_with_full_search
from tmgraft.treebank.parsed.parser import as_used, find_parses
from tmgraft.treebank.sentences import SentenceLinker
from tmgraft.treebank.settings import ParserSettings
from tmgraft.treebank.supervised.choice import choose_classifier

FULL_SEARCH = Path("full")
UNKNOWN_LANGUAGE = "und"

SentencePairs = Sequence[tuple[Sentence, Sentence]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", type=Path, metavar="INPUT", help="a source line, a target line and a blank line for each pair; or -")
    add("target", type=Path, nargs="?", metavar="TARGET", help="the target side, if INPUT holds only the source side")
    add("--lexicons", type=Path, nargs=2, required=True, metavar=("S2T", "T2S"), help="Moses's lex.f2e and lex.e2f")
    add("--format", choices=("bracketed", "tiger", "parquet"), default="bracketed", help="the treebank's format")
    add("--out", type=Path, metavar="PATH", help="where to write the treebank: a file, or for tiger a folder")
    add("--against", type=Path, nargs="+", metavar="GOLD", help="print scores against a treebank, or against `full`")
    add("--train", type=Path, nargs="+", metavar="GOLD", help="link with a classifier trained on this treebank")
    add("--save-model", type=Output, metavar="FILE", help="keep that classifier")
    add("--model", type=Path, metavar="FILE", help="link with a kept classifier")
    add_settings(parser)


def run(arguments: argparse.Namespace) -> None:
    settings = load_settings(parse_assignments(arguments.set))
    parsed = settings["parsed"]
    gold, model = arguments.train or list(map(Path, parsed["gold"])), arguments.model or parsed["model"]
    if arguments.format != "bracketed" and not arguments.out:
        raise SettingsError(f"The format {arguments.format} cannot go to standard output. Add --out PATH.")
    if arguments.save_model and not gold:
        raise SettingsError("--save-model has nothing to save. Add --train GOLD.")
    sentences = _read_pairs(arguments.input, arguments.target, parsed)
    lexicon = read_lexicons(*arguments.lexicons)
    classifier = choose_classifier(gold, model and Path(model), lexicon)
    if arguments.out:
        inside = [arguments.out / name for name in (*TIGER_FILES, LINK_FILE)]
        for path in filter(Path.exists, inside) if arguments.format == "tiger" else [arguments.out]:
            check_writable(path)
    if classifier and arguments.save_model:
        classifier.save(arguments.save_model)
    linker = SentenceLinker.from_settings(lexicon, settings["treebank"], parsed, classifier)
    pairs: Iterable[TreePair] = (linker.link(*pair) for pair in sentences)
    if arguments.against:
        pairs = list(pairs)
        _print_scores(pairs, arguments.against, sentences, linker)
    if arguments.out:
        languages = [settings[side] or UNKNOWN_LANGUAGE for side in ("source", "target")]
        _write(list(pairs), arguments.out, arguments.format, languages)
    elif not arguments.against:
        sys.stdout.writelines(map(write_tree_pair, pairs))
    report_counts(linker.counts)


def _read_pairs(path: Path, target_path: Path | None, parsed: Mapping[str, Any]) -> SentencePairs:
    source = input_source(path)
    if target_path:
        sources, targets = (list(read_parses(one)) for one in (source, input_source(target_path)))
        if len(sources) != len(targets):
            raise InputError(
                f"{source.name} has {len(sources)} sentences and {target_path} has {len(targets)}. "
                "Give the same sentences in the same order."
            )
    else:
        pairs = list(read_sentence_pairs(read_lines(source), source.name))
        sources, targets = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    return list(zip(_parsed(sources, "source", parsed), _parsed(targets, "target", parsed), strict=True))


def _parsed(given: list[Parse], side: str, parsed: Mapping[str, Any]) -> list[Sentence]:
    """The sentences, each replaced by its parse where the settings name a parser or its files."""
    parser = ParserSettings(**parsed[side])
    found = find_parses([" ".join(parse.sentence.words) for parse in given], parser, side)
    return [as_used(sentence or parse.sentence, parser.use) for sentence, parse in zip(found, given, strict=True)]


def _print_scores(pairs: list[TreePair], against: list[Path], sentences: SentencePairs, linker: SentenceLinker) -> None:
    if against == [FULL_SEARCH]:
        scores, left_out = compare_with_full_search(pairs, sentences, linker)
        linker.counts["pairs over the full search's budget, not scored"] = left_out
    else:
        reference = read_treebank(against)
        check_same_sentences(pairs, reference, str(against[0]))
        scores = compare_links(pairs, reference)
    for kind, agreement in scores.items():
        print(f"{kind:12} {agreement}")


def _write(pairs: list[TreePair], path: Path, kind: str, languages: list[str]) -> None:
    if kind == "bracketed":
        write_atomically(path, "".join(map(write_tree_pair, pairs)).encode())
    elif kind == "tiger":
        write_tiger_treebank(path, pairs, languages)
    else:
        from tmgraft.formats.trees.parquet import write_tree_pairs  # PyArrow is slow to import

        write_tree_pairs(path, enumerate(pairs))
