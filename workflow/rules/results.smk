rule evaluate:
    """Score each mode on the test set, by fuzzy-match band; in an incremental build, only the default mode."""
    input:
        assembled=made_by("engines", "assembled.json"),
        test=sample("test"),
        held_out=made_by("held_out", "ids.json"),
    output:
        scores=report(
            directory("results/evaluation/{data}/{key}/scores"),
            patterns=["{name}.svg", "{name}.tsv"],
            caption="../report/scores.rst",
            category="Scores",
        ),
    log:
        "logs/evaluation/{data}/{key}/evaluate.log",
    conda:
        conda_environment
    threads: threads_by_size
    resources:
        mem_mb=megabytes(per_input_mb=3),
        runtime=minutes(per_input_mb=0.1),
    params:
        settings=settings("input", "evaluation"),
        is_incremental=outside_key(lambda wildcards: bool(base_in(wildcards.data))),
    script:
        "../scripts/evaluate.py"


rule write_report:
    """Write the build's one-page report."""
    input:
        assembled=made_by("engines", "assembled.json"),
        summary=made_by("extraction", "summary.json"),
        unfit=made_by("tokenised", "unfit.json"),
        held_out=made_by("held_out", "ids.json"),
        suspects=made_by("checks", "suspects.json"),
        tag_maps=made_by("tags", "tag_maps"),
        treebank=made_by("treebank", "treebank.parquet"),
        scores=made_by("evaluation", "scores"),
    output:
        page=report("results/reports/{data}/{key}/report.html", caption="../report/report.rst", category="Report"),
        suspects="results/reports/{data}/{key}/suspects.html",
    log:
        "logs/reports/{data}/{key}/write_report.log",
    conda:
        conda_environment
    threads: 1
    resources:
        mem_mb=megabytes(per_input_mb=2),
        runtime=minutes(per_input_mb=0.01),
    params:
        # The costs are in the logs, which are no input: deleting them must rerun nothing.
        folders=outside_key(lambda wildcards: variant_of(wildcards).folders(wildcards.data)),
    script:
        "../scripts/write_report.py"


rule compare_variants:
    """Compare a sweep's variants in one table and plot, with significance."""
    input:
        scores=variant_scores,
    output:
        comparison=report(
            directory("results/comparisons/{digest}/comparison"),
            patterns=["{name}.svg", "{name}.tsv"],
            caption="../report/comparison.rst",
            category="Sweep",
        ),
    log:
        "logs/comparisons/{digest}/compare_variants.log",
    conda:
        conda_environment
    threads: 1
    resources:
        mem_mb=megabytes(per_input_mb=20),
        runtime=minutes(per_input_mb=0.5),
    params:
        names=variant_names,
    script:
        "../scripts/compare_variants.py"


rule publish:
    """Point the stable names, such as results/engine, at this build's results."""
    input:
        extractions=lambda wildcards: sorted({str(variant.extraction / SUMMARY) for variant in plan().variants}),
        results=lambda wildcards: list(map(str, published_results().values())),
    output:
        record="results/published/{digest}.json",
    log:
        "logs/published/{digest}/publish.log",
    localrule: True
    conda:
        conda_environment
    threads: 1
    resources:
        mem_mb=megabytes(per_input_mb=0.1),
        runtime=minutes(per_input_mb=0.01),
    params:
        built=lambda wildcards: built(),
        links=lambda wildcards: {
            name: str(result.with_name(Path(name).name)) for name, result in published_results().items()
        },
    script:
        "../scripts/publish.py"
