"""What a memory teaches about how its words are made: endings that alternate, and compounds."""
