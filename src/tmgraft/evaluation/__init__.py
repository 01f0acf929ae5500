"""Metrics, match bands and plots."""
