"""Train the language model with lmplz, and the phrase tables with train-model.perl."""

from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.formats.models.text_files import write_model_lines
from tmgraft.smt.language_model.arpa import read_arpa
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.moses.numbering import numbered_lines, words_of
from tmgraft.smt.moses.programs import LMPLZ, TRAIN_MODEL, check_shell_safe, moses_program, run_program, scratch_folder
from tmgraft.smt.phrases.moses_text import read_moses_tables
from tmgraft.smt.phrases.score import Smoothing
from tmgraft.smt.phrases.table import PhraseTable

LMPLZ_MEMORY = "500M"
REORDERING = "msd-bidirectional-fe"


def estimate_with_lmplz(installation: str, sentences: Sentences, order: int) -> LanguageModel:
    with scratch_folder() as folder:
        write_model_lines(folder / "text", map(" ".join, sentences))
        options = ["-o", str(order), "-S", LMPLZ_MEMORY, "-T", "sorting", "--discount_fallback"]
        run_program(folder, moses_program(installation, LMPLZ), *options, "--text", "text", "--arpa", "model")
        return read_arpa(folder / "model")


def train_with_moses(
    installation: str, aligned: Corpus, max_length: int, smoothing: Smoothing, table_size: int
) -> PhraseTable:
    """Steps 4 to 7 of the script: lexicons, extraction, scoring and reordering."""
    with scratch_folder() as folder:
        check_shell_safe(folder, "Set TMPDIR")
        write_model_lines(folder / "corpus.source", numbered_lines(aligned.source))
        write_model_lines(folder / "corpus.target", numbered_lines(aligned.target))
        links = (" ".join(f"{source}-{target}" for source, target in row.tolist()) for row in aligned.links)
        write_model_lines(folder / "aligned.union", links)
        (folder / "model").mkdir()
        run_program(
            folder,
            moses_program(installation, TRAIN_MODEL),
            *("--root-dir", folder, "--corpus", folder / "corpus", "--f", "source", "--e", "target"),
            *("--alignment-file", folder / "aligned", "--alignment", "union", "--first-step", "4", "--last-step", "7"),
            *("--max-phrase-length", str(max_length), "--reordering", REORDERING, "--cores", "1"),
            *(("--score-options", "--KneserNey") if smoothing == "kneser_ney" else ()),
        )
        model = folder / "model"
        table = read_moses_tables(
            model / "phrase-table.gz", model / f"reordering-table.wbe-{REORDERING}.gz", table_size
        )
    return PhraseTable(
        words_of(table.source_vocabulary, aligned.source),
        words_of(table.target_vocabulary, aligned.target),
        table.arrays,
    )
