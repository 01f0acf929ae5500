import shutil

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous:
        shutil.copytree(job.input.previous, job.output.model)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.smt.neural.train import NeuralSettings, train_joint_model

        aligned = read_training_rows(job.input.aligned, job.input.left_out)
        train_joint_model(aligned, NeuralSettings(**job.params.settings)).save(job.output.model)
