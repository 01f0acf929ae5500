"""What every kind of locale file can do: list its messages, pair them with the source's, and take translations."""

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, Self

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import TextReader, check_length
from tmgraft.core.files.limits import SEGMENT_CHARACTERS
from tmgraft.core.files.sources import Source, bytes_source
from tmgraft.core.languages import language_tag
from tmgraft.formats.keyed.editing import Patch, TreeEditor, set_at
from tmgraft.formats.keyed.messages import Form, Message, Pair, Texts
from tmgraft.formats.keyed.nodes import Edit, Node
from tmgraft.formats.keyed.plural_forms import counting_categories, numbers_by_category, source_text
from tmgraft.formats.plurals import CATEGORIES, OTHER, PluralForm, plural_form
from tmgraft.formats.segment import Segment, Unit

# A locale file is held whole, with a node for each string.
LARGEST_BYTES = 64 << 20
DEEPEST_NESTING = 100
MERGE_MARKER = re.compile(r"\n(?:<{7}|>{7})(?: |\n|\Z)")


class Encoding(NamedTuple):
    """How a file's text becomes its bytes. It is not `is_exact` if some bytes were mended as they were read."""

    codec: str = "utf-8"
    has_mark: bool = False
    is_exact: bool = True


class LocaleFile(TreeEditor):
    """One language's messages in one file. It never changes: `with_texts` returns a new one.

    `source` is the file that it translates, and `like` another translation whose style serves while this one is empty.
    A source file is read with an empty `language`.
    Parsers see `text`, in which every line ends with a line feed; `original` has the file's own line ends.
    """

    # The name in tmgraft.yaml, and the name in messages.
    kind: str
    title: str
    suffixes: tuple[str, ...]
    # A bilingual file holds the source text beside each translation. Such formats also have a mark for drafts.
    is_bilingual = False
    holds_all_languages = False
    # Tools export untranslated strings of some formats as empty ones. Elsewhere an empty string is meant.
    empty_is_missing = False
    # The categories that the platform uses in any language, if a message has them.
    universal_categories: tuple[str, ...] = ()
    # What joins a language and its region in a file's name.
    subtag_separator = "-"
    # What to write for a character that the file's encoding lacks.
    encoding_errors = "strict"
    # The language that the file itself names as that of its translations.
    label = ""

    def __init__(
        self,
        name: str,
        original: str,
        language: str,
        source: LocaleFile | None = None,
        encoding: Encoding = Encoding(),  # noqa: B008 - a tuple
        like: LocaleFile | None = None,
    ) -> None:
        self.name, self.original, self.language = name, original, language
        self.source, self.encoding, self.like = source, encoding, like
        self.text = original.replace("\r\n", "\n") if "\n" in original else original.replace("\r", "\n")
        if ("<<<<<<<" in self.text or ">>>>>>>" in self.text) and (found := MERGE_MARKER.search("\n" + self.text)):
            raise self.error(found.start(), "it holds a merge marker", "Finish the merge.")
        self.root = self.parse()
        self.messages = {message.key: message for message in self.read_messages()}
        for message in self.messages.values() if len(self.text) > SEGMENT_CHARACTERS else ():
            check_length(max(message.texts.values(), key=len, default=""), f"{name}, line {message.line}")

    @abstractmethod
    def parse(self) -> Node: ...

    @abstractmethod
    def read_messages(self) -> Iterable[Message]: ...

    @abstractmethod
    def skeleton(self, language: str) -> str:
        """Return the text of a translation of this file that has no messages yet."""

    @classmethod
    def recognises(cls, name: str, head: str) -> bool:
        """Whether a file with one of the `suffixes`, whose text starts with `head`, is of this kind."""
        return True

    @classmethod
    def spelling(cls, language: str) -> str:
        """Return a language's code as the platform wants it in the name of a file or folder."""
        return language_tag(language).replace("-", cls.subtag_separator)

    @classmethod
    def read(
        cls, file: Source, language: str, source: LocaleFile | None = None, encoding: str | None = None
    ) -> LocaleFile:
        data = b""
        for chunk in file.chunks():
            if file.stored_size > LARGEST_BYTES or len(data := data + chunk) > LARGEST_BYTES:
                raise InputError(f"{file.name} has over {LARGEST_BYTES >> 20} MB. Split it.")
        reader = TextReader(bytes_source(file.name, data), encoding=encoding or cls.legacy_encoding(data))
        text = "".join(reader)
        if source and not text.strip():
            return source.started(file.name, language)
        is_exact = reader.encode(text, "replace") == data
        return cls(file.name, text, language, source, Encoding(reader.encoding, reader.marked, is_exact))

    @classmethod
    def legacy_encoding(cls, data: bytes) -> str | None:
        """Return the encoding that the format prescribes for these bytes, if they are not Unicode."""
        return None

    def started(self, name: str, language: str, like: LocaleFile | None = None) -> Self:
        """Return an empty translation of this file."""
        text = self.skeleton(language).replace("\n", self.line_end)
        encoding = Encoding(*(like or self).encoding[:2])
        return type(self)(name, text, language, self, encoding, like)

    @property
    def languages(self) -> list[str]:
        """The languages that the file says it has translations into."""
        return [language_tag(self.label)] if self.label else []

    @property
    def is_source(self) -> bool:
        return not self.language

    @property
    def data(self) -> bytes:
        return ("\ufeff" * self.encoding.has_mark + self.original).encode(self.encoding.codec, self.encoding_errors)

    @cached_property
    def line_end(self) -> str:
        if "\n" not in self.original:
            return "\r" if "\r" in self.original else self.source.line_end if self.source else "\n"
        return "\r\n" if 2 * self.original.count("\r\n") > self.original.count("\n") else "\n"

    @cached_property
    def _line_feeds(self) -> list[int]:
        return [found.start() for found in re.finditer("\n", self.text)]

    def line_at(self, position: int) -> int:
        return bisect_left(self._line_feeds, position) + 1

    def error(self, position: int, cause: str, remedy: str = "Correct it there.") -> InputError:
        return InputError(f"{self.name}, line {self.line_at(position)}: {cause}. {remedy}")

    def check_depth(self, position: int, depth: int) -> None:
        if depth > DEEPEST_NESTING:
            raise self.error(position, f"it is nested over {DEEPEST_NESTING} deep", "Flatten it.")

    @property
    def styled(self) -> LocaleFile:
        """The file whose style new messages follow."""
        return self if self.messages else self.like or self.source or self

    @property
    def sample(self) -> Node:
        return self.styled.root

    @property
    def originals(self) -> Mapping[str, Message]:
        """The messages in the source language that this file holds, if it is a source file or a bilingual one."""
        return self.messages

    @cached_property
    def to_translate(self) -> dict[str, Message]:
        """The source's messages, in order. A bilingual file may know some that its template lacks."""
        found = dict(self.source.originals) if self.source else {}
        if self.is_bilingual:
            found |= {key: one for key, one in self.originals.items() if key not in found or not one.is_translatable}
        return {key: one for key, one in found.items() if one.is_translatable}

    def segment(self, text: str, original: Message) -> Segment:
        """Return a text as the engine should see it. The segment's `native` text is `text` again."""
        return Segment(text)

    def categories(self, original: Message, group: Form) -> Sequence[str]:
        """Return the categories of a new plural."""
        own, given = numbers_by_category(self.language, self.is_ordinal(original)), original.plural_texts(group)
        return [name for name in CATEGORIES if name in own or (name in given and name in self.universal_categories)]

    def is_ordinal(self, original: Message) -> bool:
        return False

    def unit(self, original: Message, pair: Pair) -> Unit:
        sides = self.segment(pair.source, original), self.segment(pair.target or "", original)
        return Unit(*sides, "", original.context, original.limit, pair.plural)

    def pairs(self, original: Message) -> list[Pair]:
        """Return each form that the translation has or needs. One that a person gave another shape needs none."""
        own = self.messages.get(original.key)
        texts = {form: text for form, text in (own.texts if own else {}).items() if text or not self.empty_is_missing}
        wanted = self._wanted(original)
        if own and texts.keys() - original.kept:
            wanted = [*texts, *(form for form in wanted if self.completes(own, original, form))]
        pairs = []
        for form in dict.fromkeys(wanted):
            source, plural = self._source_of(original, form, own.category(form) if own else "")
            if source.strip() and form not in original.kept:
                pairs.append(Pair(form, plural, source, texts.get(form)))
        return pairs

    def completes(self, own: Message, original: Message, form: Form) -> bool:
        """Whether a form must be added to a translation that has others: it is empty, or whole numbers need it."""
        if form in own.texts or not own.category(form):
            return form in own.texts
        is_counted = form[-1] in counting_categories(self.language, self.is_ordinal(original))
        return is_counted and (form[-1] != "one" or form in original.texts)

    def _wanted(self, original: Message) -> list[Form]:
        forms: list[Form] = []
        for form in original.texts:
            is_plural = original.category(form)
            forms += [(*form[:-1], name) for name in self.categories(original, form[:-1])] if is_plural else [form]
        return forms

    def _source_of(self, original: Message, form: Form, own_category: str) -> tuple[str, PluralForm | None]:
        """A translation may have a plural where the source has one text, or the other way round."""
        if category := original.category(form) or own_category:
            texts = original.plural_texts(form[:-1]) or {OTHER: original.texts.get((), "")}
            plural = texts.get(OTHER) or [*texts.values()][-1]
            if self.is_ordinal(original):
                return texts.get(category, plural), None
            return source_text(found := self.plural_form(category, plural), texts), found
        others = (text for one, text in original.texts.items() if not form and original.category(one) == OTHER)
        return original.texts.get(form) or next(others, ""), None

    def plural_form(self, category: str, plural: str) -> PluralForm:
        return plural_form(category, self.language, plural)

    def path_of(self, original: Message, form: Form) -> Sequence[str]:
        """Return the names of the nodes that lead to a form of the translation."""
        return *self.messages.get(original.key, original).path, *form

    def add_to_patch(self, patch: Patch, original: Message, texts: Texts, is_draft: bool) -> None:
        for form, text in texts.items():
            set_at(patch, self.path_of(original, form), text)

    def edits_for(self, changes: Mapping[str, Texts], is_draft: bool) -> Iterable[Edit]:
        patch: Patch = {}
        for key, texts in changes.items():
            self.add_to_patch(patch, self.to_translate[key], texts, is_draft)
        model = self.source.root if self.source else None
        if model and model.name and not self.root.name:  # the key that names the language is not there yet
            label = self.spelling(self.language)
            patch, model = {label: patch}, replace(model, children={label: model})
        return self.edits(self.root, patch, model)

    def as_read(self, text: str) -> str:
        """Return a text as it reads once it has been written, for a format that cannot keep all white space."""
        return text

    def with_texts(self, changes: Mapping[str, Texts], is_draft: bool = False) -> tuple[Self, list[str]]:
        """Return the file with these texts, by key and form, and the keys of those that it cannot hold.

        The result is parsed again. A text is left out unless it reads back the same and changes no other message.
        """
        if not self.encoding.is_exact:
            raise InputError(f"{self.name} has bytes that are not {self.encoding.codec}. Save it as UTF-8.")
        whole = {key: {**self._copied(self.to_translate[key]), **texts} for key, texts in changes.items()}
        refused = list(self._refused(whole, is_draft)) if not (result := self._tried(whole, is_draft)) else []
        sound = {key: texts for key, texts in whole.items() if key not in refused}
        result = result or self._tried(sound, is_draft)
        return (result, refused) if result else (self, list(changes))

    def _copied(self, original: Message) -> Texts:
        """Return the forms that a new translation takes over from the source."""
        if (own := self.messages.get(original.key)) and own.texts:
            return {}
        return {form: text for form, text in original.texts.items() if form in original.kept or not text.strip()}

    def _refused(self, changes: Mapping[str, Texts], is_draft: bool) -> Iterator[str]:
        """Yield the keys at fault among changes that fail together."""
        keys = list(changes)
        if len(keys) <= 1:
            yield from keys
            return
        for half in (keys[: len(keys) // 2], keys[len(keys) // 2 :]):
            if not self._tried(part := {key: changes[key] for key in half}, is_draft):
                yield from self._refused(part, is_draft)

    def _tried(self, changes: Mapping[str, Texts], is_draft: bool) -> Self | None:
        if not changes:
            return self
        try:
            text = self.spliced(self.edits_for(changes, is_draft))
            result = type(self)(self.name, text, self.language, self.source, self.encoding, self.like)
            result.data  # noqa: B018 - it fails if the encoding lacks a character
        except InputError, UnicodeError:
            return None
        expected = {(key, form): text for key, one in self.messages.items() for form, text in one.texts.items() if text}
        expected |= {(key, form): self.as_read(text) for key, one in changes.items() for form, text in one.items()}
        found = {(key, form): text for key, one in result.messages.items() for form, text in one.texts.items()}
        return result if all(found.get(place, "") == text for place, text in expected.items()) else None

    def spliced(self, edits: Iterable[Edit]) -> str:
        """Apply edits, whose positions are those of `text`, to `original`."""
        returns = [found.start() - n for n, found in enumerate(re.finditer("\r\n", self.original))]
        parts, position = [], 0
        for start, stop, text in sorted(edits, key=lambda edit: edit[:2]):
            parts += [self.original[position : start + bisect_left(returns, start)], text.replace("\n", self.line_end)]
            position = stop + bisect_left(returns, stop)
        return "".join(parts) + self.original[position:]
