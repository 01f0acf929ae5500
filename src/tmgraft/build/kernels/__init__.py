"""The kernels that the jobs of a build call."""
