# The plan of this build, and the functions with which rules ask it for their inputs and settings.
# {data} and {key} in a path are explained in tmgraft/build/stages.py.
from functools import cache

from snakemake.settings.types import DeploymentMethod

from tmgraft.build.aliases import alias_of
from tmgraft.build.checksums import digest_of
from tmgraft.build.incremental import data_to_build, earlier_corpus, previous_result
from tmgraft.build.overrides import look_up
from tmgraft.build.plan import SUMMARY
from tmgraft.build.publish import links_of
from tmgraft.build.shards import SHARD_PATTERN, shard_names
from tmgraft.build.sizing import megabytes, minutes, threads_by_size
from tmgraft.build.stages import lineage, parts_before, settings_reaching
from tmgraft.build.start import start
from tmgraft.build.variant import base_in
from tmgraft.formats.arrays import load_json
from tmgraft.smt.alignment.settings import REORDERED_EFFORT

ON_CRITICAL_PATH = 1
FULL_BUILD, INCREMENTAL_BUILD = r"[0-9a-f]+", r"[0-9a-f]+-[0-9a-f]+"

plan = start(config, workflow.is_main_process, workflow.output_settings.dryrun)
VARIANTS = {variant.name: variant for variant in plan.variants}


wildcard_constraints:
    data=r"[0-9a-f-]+",
    key=r"[0-9a-f]+",
    shard=SHARD_PATTERN,
    direction="forward|backward",


def conda_environment(wildcards):
    """The environment of envs/environment.yaml. Snakemake would call Conda for a name even where it is not in use."""
    return "tmgraft" if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method else None


def variant_of(wildcards):
    return plan.by_key[wildcards.key][1]


def stage_of(wildcards):
    return plan.by_key[wildcards.key][0]


def folder_of(stage, wildcards):
    """The folder of an earlier stage. Reading a stage that the key does not cover would leave stale results."""
    assert stage in lineage(stage_of(wildcards)), f"stages.py does not put {stage} before {stage_of(wildcards)}"
    return variant_of(wildcards).folder(stage, wildcards.data)


def made_by(stage, name):
    return lambda wildcards: str(folder_of(stage, wildcards) / name)


def setting(name):
    """A setting or section, which the stage's key must cover."""

    def value(wildcards):
        covered = settings_reaching(stage_of(wildcards))
        assert any(f"{name}.".startswith(f"{one}.") for one in covered), f"stages.py does not let {name} reach here"
        return look_up(variant_of(wildcards).settings, name)

    return value


def recorded_settings(wildcards):
    return variant_of(wildcards).recorded_settings(stage_of(wildcards))


def user_files(name):
    """The files that a setting names. The key holds their checksums, so their dates do not count."""
    return lambda wildcards: [ancient(alias_of(path)) for path in setting(name)(wildcards)]


def sample(name):
    """The user's dev or test files, or else the segments held out for that purpose."""
    return lambda wildcards: user_files(name)(wildcards) or [made_by("held_out", f"{name}.parquet")(wildcards)]


def segments(wildcards):
    """The store with this digest. Any export of the same segments gives the same one, so its date does not count."""
    return ancient(str(plan.extraction_of(wildcards.data) / "segments.parquet"))


def extracted(name):
    return lambda wildcards: str(variant_of(wildcards).extraction / name)


def shards(wildcards):
    if base_in(wildcards.data) or (stage_of(wildcards) == "tokenised" and earlier_corpus(variant_of(wildcards))):
        return shard_names(0, 1)
    pairs = load_json(plan.extraction_of(wildcards.data) / SUMMARY)["pairs"]
    return shard_names(pairs, variant_of(wildcards).settings["shard_size"])


def shards_of(stage, pattern):
    return lambda wildcards: expand(str(folder_of(stage, wildcards) / pattern), shard=shards(wildcards))


def compiled_if_scattered(wildcards):
    """Several shards wait for one job to compile the kernels; a lone one does so itself."""
    return made_by("treebank", "trial.parquet")(wildcards) if len(shards(wildcards)) > 1 else []


def previous(name):
    """In an incremental build, this stage's file from the last full build. It is never made anew, so it is no input."""
    return lambda wildcards: previous_result(variant_of(wildcards), stage_of(wildcards), wildcards.data, name)


def unless_kept(name, inputs):
    """No inputs are needed for a result that an incremental build keeps."""
    return lambda wildcards: [] if previous(name)(wildcards) else inputs(wildcards)


def engine_parts(wildcards):
    parts = parts_before(stage_of(wildcards), variant_of(wildcards).settings)
    return [made_by(part, part)(wildcards) for part in parts]


def trainer(wildcards):
    """The Moses installation that trains the models, or None for our own training."""
    return setting("moses.path")(wildcards) if setting("moses.train")(wildcards) else None


def stage_folders(wildcards):
    return variant_of(wildcards).folders(wildcards.data)


@cache
def data_of(name):
    """The {data} of a variant, which is known once its memories are extracted."""
    summary = checkpoints.extract.get(key=VARIANTS[name].key("extraction")).output.summary
    return data_to_build(VARIANTS[name], load_json(Path(summary))["digest"])


def built(wildcards):
    return [(variant, data_of(name)) for name, variant in VARIANTS.items()]


def result_links(wildcards):
    links = {name: target for one in built(wildcards) for name, target in links_of(*one).items()}
    return (
        links
        if "" in VARIANTS
        else links | {"results/comparison": f"results/comparisons/{comparison_key()}/comparison"}
    )


def comparison_key():
    return digest_of([(variant.name, variant.key("evaluation"), data) for variant, data in built(None)])


def variant_scores(wildcards):
    return [str(variant.folder("evaluation", data) / "scores") for variant, data in built(wildcards)]


def extractions(wildcards):
    return sorted({str(variant.extraction / SUMMARY) for variant in plan.variants})


def saved_classifier(wildcards):
    model = setting("parsed.model")(wildcards)
    return [ancient(alias_of(model))] if model else []


def classifier_if_supervised(wildcards):
    settings = setting("parsed")(wildcards)
    return [made_by("parsed", "classifier.json")(wildcards)] if settings["gold"] or settings["model"] else []


def treebank_for_grammar(wildcards):
    is_parsed = setting("parsed.enabled")(wildcards)
    return (made_by("parsed", "model_treebank.parquet") if is_parsed else made_by("treebank", "treebank.parquet"))(
        wildcards
    )
