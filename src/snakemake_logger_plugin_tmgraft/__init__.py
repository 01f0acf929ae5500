"""Snakemake finds a plugin by its package's name, and this one serves `--logger tmgraft`."""

from tmgraft.build.progress import ProgressLogger as LogHandler

__all__ = ["LogHandler"]
