"""Whether a translation has the glossary's terms."""

from collections.abc import Iterator, Sequence

from tmgraft.checks.warnings import Finding, quoted
from tmgraft.text.types import Prepared, Term


def has_term(words: Sequence[str], term: Term) -> bool:
    """As whole words: "tableau" does not hold "table"."""
    wanted = term.target.words
    return any(tuple(words[n : n + len(wanted)]) == wanted for n, word in enumerate(words) if word == wanted[0])


def check_terms(source: Prepared, words: Sequence[str], terms: Sequence[Term]) -> Iterator[Finding]:
    for term in terms:
        if not has_term(words, term):
            message = f"The glossary translates {{source}} as {quoted(term.target.segment.text)}."
            yield Finding("terminology", message, source.tokens[term.start : term.stop])
