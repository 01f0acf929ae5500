from tmgraft.build.job import running
from tmgraft.nmt.settings import TRAINING_FILE, TrainingSettings

with running(snakemake) as job:  # type: ignore[name-defined]
    job.output.tuned.mkdir()
    checkpoint = job.folder / "checkpoint.pt"
    if (job.input.pairs / TRAINING_FILE).exists():
        from tmgraft.nmt.training import write_tuned_model

        settings = TrainingSettings(**job.params.settings["nmt"])
        write_tuned_model(job.input.model, job.input.pairs, settings, job.threads, checkpoint, job.output.tuned)
checkpoint.unlink(missing_ok=True)
