LANGUAGE_MODEL = when(
    "background or monolingual",
    made_by("mixed_language_model", "language_model"),
    made_by("language_model", "language_model"),
)
# What an engine is made of. Most parts have the name of the stage that makes them.
MODELS = together(
    *(
        made_by(part, part)
        for part in ("memory", "text", "phrases", "reordered_phrases", "examples", "checks", "word_forms")
    ),
    LANGUAGE_MODEL,
    when("background or monolingual", made_by("mixed_language_model", "usual_forms.json")),
    when("background", made_by("background_models", "background_phrases")),
    when("neural.enabled", made_by("neural", "neural")),
    when("nmt.model", made_by("nmt", "nmt")),
    when("patterns.enabled", made_by("patterns", "patterns")),
    when("grammar.enabled", made_by("grammar", "grammar")),
)
# The settings with which a rule can open those parts as an engine.
MODEL_SETTINGS = (
    "input",
    "cleaning",
    "checks",
    "decoder",
    "seeding",
    "patterns.search",
    "grammar.search",
    "nmt.beam_size",
)


rule compile_kernels:
    """Compile what the later jobs and translating need. It starts first, since they would wait for it anyway."""
    output:
        ready="results/kernels/{data}/{key}/ready",
    log:
        "logs/kernels/{data}/{key}/compile_kernels.log",
    priority: ON_CRITICAL_PATH + 1
    conda:
        ENVIRONMENT
    threads: 2
    resources:
        mem_mb=megabytes(per_input_mb=0),
        runtime=minutes(per_input_mb=0),
    params:
        has_neural=setting("neural.enabled"),
    script:
        "../scripts/compile_kernels.py"


rule tune:
    """Tune the feature weights and calibrate the confidence. An incremental build keeps the last full one's."""
    input:
        parts=MODELS,
        dev=sample("dev"),
        held_out=made_by("held_out", "ids.json"),
        previous=previous("weights.json"),
        compiled=unless_kept("weights.json", made_by("kernels", "ready")),
    output:
        weights="results/tuning/{data}/{key}/weights.json",
    log:
        "logs/tuning/{data}/{key}/tune.log",
    conda:
        ENVIRONMENT
    threads: threads_by_size
    resources:
        mem_mb=megabytes(per_input_mb=3),
        runtime=minutes(per_input_mb=0.1),
    params:
        settings=settings(*MODEL_SETTINGS, "tuning"),
    script:
        "../scripts/tune.py"


rule export_for_moses:
    """Write the models and weights as the text files that Moses decodes with."""
    input:
        language_model=LANGUAGE_MODEL,
        phrases=made_by("phrases", "phrases"),
        reordered_phrases=made_by("reordered_phrases", "reordered_phrases"),
        weights=made_by("tuning", "weights.json"),
    output:
        folder=directory("results/moses/{data}/{key}/moses"),
    log:
        "logs/moses/{data}/{key}/export_for_moses.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=megabytes(per_input_mb=10),
        runtime=minutes(per_input_mb=0.05),
    params:
        search=setting("decoder"),
    script:
        "../scripts/export_for_moses.py"


rule assemble_engine:
    """Copy the parts into one folder, with a manifest.

    Snakemake deletes a job's outputs before it runs, so the output is a marker, and the script swaps the new `engine`
    in beside it once that is whole.
    """
    input:
        parts=together(MODELS, when("moses.decode", made_by("moses", "moses"))),
        weights=made_by("tuning", "weights.json"),
        preferences=made_by("extraction", "preferences"),
    output:
        assembled="results/engines/{data}/{key}/assembled.json",
    log:
        "logs/engines/{data}/{key}/assemble_engine.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=megabytes(per_input_mb=0.5),
        runtime=minutes(per_input_mb=0.01),
    params:
        settings=settings_but("relative_to", "evaluation", "incremental", "shard_size", "sweep"),
        inputs=outside_key(lambda wildcards: variant_of(wildcards).recorded_inputs()),
    script:
        "../scripts/assemble_engine.py"
