"""Mode `nmt`: a pretrained model that reads the best match."""
