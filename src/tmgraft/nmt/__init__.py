"""Pretrained translation models: fetching, fine-tuning and running them. Also the client of a chat endpoint."""
