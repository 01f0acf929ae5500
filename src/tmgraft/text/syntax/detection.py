"""Tell which syntaxes a string has: from the user's choice, from its flags, from its job, or from the string itself."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from tmgraft.core.errors import SettingsError
from tmgraft.formats.hints import PROSE
from tmgraft.text.syntax import (
    codes,
    directives,
    fluent,
    html,
    icu,
    markdown,
    mnemonics,
    options,
    printf,
    rst,
    separators,
    variables,
)
from tmgraft.text.syntax.constructs import Syntax, signs_in

# Within a phase, passes run in this order.
SYNTAXES = {
    syntax.name: syntax
    for syntax in (
        icu.SYNTAX,
        icu.JAVA_SYNTAX,
        fluent.SYNTAX,
        options.SYNTAX,
        rst.SYNTAX,
        markdown.SYNTAX,
        html.SYNTAX,
        *directives.SYNTAXES,
        codes.SYNTAX,
        separators.SYNTAX,
        printf.SYNTAX,
        variables.BRACE_SYNTAX,
        variables.SHELL_SYNTAX,
        variables.COLON_SYNTAX,
        *mnemonics.SYNTAXES,
    )
}
PLAIN = "plain"
CACHED_CHOICES = 4096
ACCELERATOR = "accelerator:"
PRINTF_LANGUAGES = (
    *("c", "objc", "python", "java-printf", "javascript", "perl", "ruby", "awk", "tcl", "lua", "elisp", "librep"),
    *("boost", "d", "ocaml", "modula2", "sh-printf", "gfc-internal"),
)
# gettext's and Weblate's flags. Under any other, a string is read as if it had none.
FLAGS = {
    "icu-message-format": "icu",
    "java-format": "java",
    "fluent-type": "fluent",
    "md-text": "markdown",
    "markdown-text": "markdown",
    "rst-text": "rst",
    "xml-text": "html",
    "safe-html": "html",
    "sh-format": "shell",
    "laravel-format": "colon",
    "go-format": "go",
    "object-pascal-format": "pascal",
    "gcc-internal-format": "gcc",
    "php-format": "php",
    **dict.fromkeys(["lisp-format", "scheme-format"], "lisp"),
    **dict.fromkeys([f"{name}-format" for name in PRINTF_LANGUAGES], "printf"),
    **{ACCELERATOR + one.signs: one.name for one in mnemonics.SYNTAXES},
    **dict.fromkeys(["python-brace-format", "perl-brace-format", "csharp-format", "c-sharp-format"], "braces"),
    **dict.fromkeys(["c++-format", "rust-format", "es-format", "vue-format", "i18next-interpolation"], "braces"),
}
# A document's reader has taken its markup out, and it has no labels. Only these can still be in its text.
IN_PROSE = frozenset(["printf", "braces", "shell", "codes"])
# A syntax that is evident in this share of a job's strings, and in two at least, is looked for in all of them.
USUAL_SHARE, FEWEST_STRINGS = 0.02, 2
# A string is read by one of each group at most: the first that is declared, or else evident, or else usual.
RIVALS = (("java", "icu", "fluent"), ("rst", "markdown"))


class Chosen(NamedTuple):
    syntax: Syntax
    declared: bool
    usual: bool


class Syntaxes(NamedTuple):
    """What is known of a job or a memory. If any are `declared`, no others are looked for."""

    usual: frozenset[str] = frozenset()
    declared: frozenset[str] | None = None
    of_memory: bool = False

    def of(self, text: str, flags: Sequence[str] = ()) -> Sequence[Chosen]:
        return self._chosen(_evident(text, self.of_memory) if self.declared is None else frozenset(), tuple(flags))

    @lru_cache(maxsize=CACHED_CHOICES)  # noqa: B019 - a tuple of two sets
    def _chosen(self, evident: frozenset[str], flags: Sequence[str]) -> Sequence[Chosen]:
        flagged, refused = _flagged(flags) if self.declared is None else (self.declared, set())
        usual = self.usual | flagged if self.declared is None else flagged
        names = (usual | evident) - refused
        names &= IN_PROSE | flagged if PROSE in flags else names
        for group in RIVALS:
            rivals = sorted(
                names.intersection(group), key=lambda n: (n not in flagged, n not in evident, group.index(n))
            )
            # Backticks are evident as Markdown, but mean no more than that in a job of reStructuredText.
            winner = "rst" if "rst" in rivals and "markdown" not in usual else next(iter(rivals), None)
            names -= set(rivals) - {winner}
        named = [Chosen(one, True, True) for one in filter(None, [directives.placeholder_syntax(flags)])]
        return (
            *named,
            *(Chosen(one, name in flagged, name in usual) for name, one in SYNTAXES.items() if name in names),
        )


def declared_syntaxes(names: Iterable[str]) -> Syntaxes:
    names = frozenset(names)
    if unknown := sorted(names - {*SYNTAXES, PLAIN}):
        raise SettingsError(f"There is no syntax {unknown[0]!r}. Choose from {', '.join([*SYNTAXES, PLAIN])}.")
    return Syntaxes(declared=names - {PLAIN})


def usual_syntaxes(texts: Iterable[str]) -> frozenset[str]:
    kinds = Counter(map(_evident, texts))
    counts = {name: sum(count for evident, count in kinds.items() if name in evident) for name in SYNTAXES}
    return frozenset(
        name for name, count in counts.items() if count >= max(FEWEST_STRINGS, USUAL_SHARE * kinds.total())
    )


def _evident(text: str, in_memory: bool = False) -> frozenset[str]:
    return frozenset([one.name for one in _possible(signs_in(text), in_memory) if one.evidence(text)])


@lru_cache(maxsize=CACHED_CHOICES)
def _possible(signs: frozenset[str], in_memory: bool) -> list[Syntax]:
    wanted = (one for one in SYNTAXES.values() if not (in_memory and one.is_optional_in_memory))
    return [one for one in wanted if not signs.isdisjoint(one.telling or one.signs)]


def _flagged(flags: Sequence[str]) -> tuple[frozenset[str], set[str]]:
    """The syntaxes that flags declare, and those that they rule out."""
    names = {flag: _syntax_of(flag.removeprefix("no-").removeprefix("possible-")) for flag in flags}
    declared = frozenset(name for flag, name in names.items() if name and not flag.startswith("no-"))
    return declared, {name for name in names.values() if name} - declared


def _syntax_of(flag: str) -> str | None:
    return FLAGS.get(flag) or FLAGS.get(flag.partition(":")[0])
