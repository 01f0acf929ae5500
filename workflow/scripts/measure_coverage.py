import pandas as pd

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.formats.tsv import write_tsv
from tmgraft.modes.cascade.cascade import Cascade
from tmgraft.modes.patterns.coverage import coverage_table
from tmgraft.modes.patterns.labelling import load_slots
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    preparer = load_preparers(job.input.rules)[0]
    test = [preparer.prepare(unit.source) for unit in read_sample(job.input.test, job.params.settings)]
    training = read_training_rows(job.input.aligned, job.input.left_out)
    cascade, slots = Cascade.load(job.input.cascade), load_slots(job.input.slots)
    rows = coverage_table(training, cascade, slots, test, job.params.max_length)
    write_tsv(job.output.table, pd.DataFrame(list(rows)))
