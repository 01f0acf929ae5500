import shutil

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous:
        shutil.copytree(job.input.previous, job.output.model)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.formats.models.corpus_parquet import read_corpus
        from tmgraft.smt.joint.model import JointModel
        from tmgraft.smt.joint.train import NeuralSettings, adapt_joint_model, train_joint_model, within_budget

        settings = NeuralSettings(**job.params.settings)
        aligned = within_budget(read_training_rows(job.input.aligned, job.input.left_out), settings)
        if job.input.start:
            start, background = JointModel.load(job.input.start), read_corpus(job.input.background)
            adapt_joint_model(start, background, aligned, settings).save(job.output.model)
        else:
            train_joint_model(aligned, settings).save(job.output.model)
