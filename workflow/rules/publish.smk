from functools import cache

from tmgraft.build.graph import rule_digest
from tmgraft.build.incremental import data_to_build
from tmgraft.build.publish import Built, stable_name
from tmgraft.core.files.checksums import digest_of

# What a build ends with. Each name becomes a link in results/ to the file or folder of that name beside this result.
PUBLISHED = {
    "treebank.parquet": made_by("treebank", "treebank.parquet"),
    "lexicons": made_by("lexicon", "lexicons"),
    "tag_maps": made_by("tags", "tag_maps"),
    "parsed_treebank": when("parsed.enabled", made_by("parsed", "parsed_treebank")),
    "grammar_rules.tsv.gz": when("grammar.enabled", made_by("grammar", "grammar_rules.tsv.gz")),
    "grammar_coverage.tsv": when("grammar.enabled", made_by("grammar_coverage", "grammar_coverage.tsv")),
    "pattern_coverage.tsv": when("patterns.enabled", made_by("coverage", "pattern_coverage.tsv")),
    "uncovered_words.tsv": when("patterns.enabled", made_by("coverage", "uncovered_words.tsv")),
    "source.udpipe": when("parsed.enabled", SOURCE_PARSER),
    "target.udpipe": when("parsed.enabled", TARGET_PARSER),
    "scores": made_by("evaluation", "scores"),
    "report.html": made_by("reports", "report.html"),
    "suspects.html": made_by("reports", "suspects.html"),
    "engine": made_by("engines", "assembled.json"),
}


@cache
def built():
    """Each variant with its {data}, which is known once its memories are extracted."""
    found = []
    for variant in plan().variants:
        summary = checkpoints.extract.get(key=variant.stages["extraction"].key).output.summary
        data = data_to_build(variant, load_json(Path(summary))["digest"])
        found.append(Built(variant, data, corpus=("tokenised", "corpus.parquet")))
    return found


def published_results():
    """For each stable name, the result that it waits for."""
    results = {
        stable_name(variant, name): variant.folder(stage, data) / file
        for variant, data, _ in built()
        for name, declaration in PUBLISHED.items()
        for chosen in declaration.in_effect(variant.settings)
        for stage, file in chosen.files
    }
    if plan().variants[0].name:
        digest = digest_of([rule_digest(rules.compare_variants.rule), variant_names(None), variant_scores(None)])
        results["results/comparison"] = Path("results/comparisons", digest, "comparison")
    return results


def variant_names(wildcards):
    return [variant.name for variant in plan().variants]


def variant_scores(wildcards):
    return [str(variant.folder("evaluation", data) / "scores") for variant, data, _ in built()]


def publication(wildcards):
    return f"results/published/{digest_of([plan().digest, list(PUBLISHED)])}.json"
