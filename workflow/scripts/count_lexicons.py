from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.smt.lexicon import Lexicon
from tmgraft.smt.lexicon_text import write_lexicons

with running(snakemake) as job:  # type: ignore[name-defined]
    lexicon = Lexicon.count(read_training_rows(job.input.aligned, job.input.held_out))
    lexicon.save(job.output.lexicon)
    job.output.text.mkdir()
    write_lexicons(lexicon, job.output.text)
