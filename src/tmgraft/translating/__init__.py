"""The parts of an engine at work: its models, the path of one segment through them, confidence and tuning."""
