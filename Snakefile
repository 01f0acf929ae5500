# From translation memories to an engine, a parallel treebank and a report. Settings: docs/configuration.md.
# To add a rule or a setting: docs/extending.md.
from snakemake.utils import min_version

min_version("9.27")


configfile: Path(workflow.basedir, "config", "config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/memory.smk"
include: "workflow/rules/text.smk"
include: "workflow/rules/alignment.smk"
include: "workflow/rules/checks.smk"
include: "workflow/rules/treebank.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/phrases.smk"
include: "workflow/rules/background.smk"
include: "workflow/rules/nmt.smk"
include: "workflow/rules/parsed.smk"
include: "workflow/rules/engine.smk"
include: "workflow/rules/grammar.smk"
include: "workflow/rules/patterns.smk"
include: "workflow/rules/publish.smk"
include: "workflow/rules/results.smk"


rule all:
    default_target: True
    input:
        publication,
