"""A memory that a team shares in PostgreSQL. Its address comes from the environment, and is never shown or stored."""
