"""What models are trained on, exchanged in and given: corpora, Moses's text files and lattices."""
