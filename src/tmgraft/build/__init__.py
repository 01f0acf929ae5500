"""What a build needs and Snakemake lacks: folders keyed by content, safe outputs, publishing and progress."""
