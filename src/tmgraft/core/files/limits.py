"""Limits on input, set well above real use, past which a file is refused."""

SEGMENT_CHARACTERS = 1_000_000
# Text between two pieces of XML markup, before its references are resolved.
RUN_CHARACTERS = 8 * SEGMENT_CHARACTERS
SEGMENT_TAGS = 10_000
INLINE_NESTING = 100
# Branches within branches, in ICU and Fluent. Each level can multiply the text by the language's plural categories.
MESSAGE_NESTING = 5
# An archive may expand this many times over, once it has passed the free allowance.
EXPANSION_RATIO = 500
FREE_EXPANSION_BYTES = 20_000_000
