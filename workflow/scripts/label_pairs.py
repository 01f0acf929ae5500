from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.formats.arrays import save_json
from tmgraft.modes.patterns.labelling import find_slots
from tmgraft.modes.patterns.train import learn_cascade

with running(snakemake) as job:  # type: ignore[name-defined]
    aligned = read_training_rows(job.input.aligned, job.input.left_out)
    cascade = learn_cascade(
        aligned, job.params.source, job.params.target, job.input.transducers, job.input.pos_lexicons
    )
    cascade.save(job.output.cascade)
    save_json(job.output.slots, find_slots(aligned, cascade))
