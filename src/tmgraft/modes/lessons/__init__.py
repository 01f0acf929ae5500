"""Learning without a rebuild, from pairs that the models were not trained on: corrections, new rows, a job's own."""
