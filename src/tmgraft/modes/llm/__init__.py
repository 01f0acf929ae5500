"""Mode `llm`: the user's own chat endpoint."""
