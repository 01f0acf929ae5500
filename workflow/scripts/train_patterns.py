from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.formats.corpus_parquet import read_corpus
from tmgraft.patterns.cascade import Cascade
from tmgraft.patterns.labelling import load_slots
from tmgraft.patterns.shapes import ShapeIndex
from tmgraft.patterns.train import filler_words, train_patterns

with running(snakemake) as job:
    cascade, fillers = Cascade.load(job.input.cascade), filler_words(job.params.source, job.params.fillers)
    training = read_training_rows(job.input.aligned, job.input.held_out)
    model = train_patterns(training, cascade, load_slots(job.input.slots), fillers, job.params.max_length)
    model.save(job.output.patterns)
    stored = read_corpus(job.input.aligned)
    ShapeIndex.build(cascade, zip(stored.ids.tolist(), stored.source, strict=True)).save(job.output.patterns / "shapes")
