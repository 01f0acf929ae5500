from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.modes.patterns.labelling import load_slots
from tmgraft.modes.patterns.train import filler_words, train_patterns
from tmgraft.transducers.cascade.cascade import Cascade
from tmgraft.transducers.cascade.shapes import ShapeIndex

with running(snakemake) as job:  # type: ignore[name-defined]
    cascade, fillers = Cascade.load(job.input.cascade), filler_words(job.params.source, job.params.fillers)
    training = read_training_rows(job.input.aligned, job.input.left_out)
    model = train_patterns(training, cascade, load_slots(job.input.slots), fillers, job.params.max_length)
    model.save(job.output.patterns)
    stored = read_corpus(job.input.aligned)
    ShapeIndex.build(cascade, zip(stored.ids.tolist(), stored.source, strict=True)).save(job.output.patterns / "shapes")
