from tmgraft.build.held_out import read_sample, read_training_rows
from tmgraft.build.job import running
from tmgraft.patterns.cascade import Cascade
from tmgraft.patterns.coverage import coverage_table, write_coverage
from tmgraft.patterns.labelling import load_slots
from tmgraft.text.prepare import Preparer

with running(snakemake) as job:
    preparer = Preparer(job.params.settings["source"])
    test = [preparer.prepare(unit.source) for unit in read_sample(job.input.test, job.params.settings)]
    training = read_training_rows(job.input.aligned, job.input.held_out)
    cascade, slots = Cascade.load(job.input.cascade), load_slots(job.input.slots)
    write_coverage(job.output.table, coverage_table(training, cascade, slots, test, job.params.max_length))
