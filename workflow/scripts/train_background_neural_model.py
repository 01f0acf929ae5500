from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.smt.joint.train import NeuralSettings, train_joint_model

with running(snakemake) as job:  # type: ignore[name-defined]
    train_joint_model(read_corpus(job.input.aligned), NeuralSettings(**job.params.settings)).save(job.output.model)
