"""What every other package may use: errors, arrays, files, kernels and parallel maps."""
