"""What the workflow needs beyond the models: settings, the plan of a build, safe outputs and the engine folder."""
