from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.checks.checker import Checker, level_of
from tmgraft.checks.learn import learn_checks
from tmgraft.checks.memory import check_memory
from tmgraft.checks.review import worst_first
from tmgraft.checks.suspects import NO_TRANSLATION, Suspects
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.memory.store import read_store
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    settings, (source, target) = job.params.settings, load_preparers(job.input.rules)
    training = read_training_rows(job.input.aligned, job.input.held_out)
    model = learn_checks(training, (settings["source"], settings["target"]))
    checker = Checker(model, source, target, Suspects.of({}))
    found = check_memory(checker, read_store(job.input.segments), read_corpus(job.input.aligned))
    levels = {pair: level for pair, one in found.items() if (level := level_of(one.findings))}
    levels = levels if settings["checks"]["demote_suspects"] else {}
    unusable = {pair for pair, level in levels.items() if level == NO_TRANSLATION}
    model.save(job.output.checks)
    Suspects.of(levels).save(job.output.checks)
    save_json(job.output.suspects, worst_first(list(found.values())))
    # A memory with nothing else is trained on all the same.
    unusable = set() if unusable.issuperset(training.ids.tolist()) else unusable
    save_json(job.output.left_out, sorted(unusable.union(load_json(job.input.held_out))))
