import pandas as pd

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.engine.engine import Engine
from tmgraft.formats.tsv import write_tsv
from tmgraft.modes.patterns.coverage import coverage_table, further_rows, uncovered_kinds
from tmgraft.modes.patterns.labelling import load_slots
from tmgraft.transducers.cascade.cascade import Cascade

with running(snakemake) as job:  # type: ignore[name-defined]
    models = Engine({part.name: part for part in job.input.parts}, job.params.settings).models
    test = [models.restorer.source.prepare(unit.source) for unit in read_sample(job.input.test, job.params.settings)]
    training = read_training_rows(job.input.aligned, job.input.left_out)
    cascade, slots = Cascade.load(job.input.cascade), load_slots(job.input.slots)
    rows, left = zip(*coverage_table(training, cascade, slots, test, job.params.max_length), strict=True)
    kinds = uncovered_kinds(models, test, left[-1])
    write_tsv(job.output.table, pd.DataFrame([*rows, *further_rows(rows[-1], kinds)]))
    words = [(*one, count) for one, count in kinds.most_common()]
    write_tsv(job.output.words, pd.DataFrame(words, columns=["word", "kind", "count"]))
