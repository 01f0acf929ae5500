"""What a mode is, and the models and helpers with which the modes draft."""
