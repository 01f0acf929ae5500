"""What holds for the whole of an XLIFF file that is to be filled: its languages, and its finished units."""

from collections import Counter

from tmgraft.core.language_id import SAMPLE_TEXTS, check_language
from tmgraft.core.languages import LanguagePair, closeness, normalise_language, primary_language
from tmgraft.formats.bilingual.xliff import XliffSegment
from tmgraft.formats.segment import Unit


class Survey:
    """Of several language pairs in one file, the engine's is filled. If it is not among them, the labels must be wrong.

    A `file` is the number of an element that has language labels.
    """

    def __init__(self, languages: LanguagePair, redraft: bool = False) -> None:
        self._redraft = redraft
        self.languages, self._unlabelled = (languages.source, languages.target), list[tuple[str, str]]()
        self.confirmed, self.translated_files = list[Unit](), set[int]()
        self._has_fitting, self._has_our_label, self._misfits = False, False, Counter[tuple[str, str]]()
        self._unfinished = {True: set[int](), False: set[int]()}  # by whether the segments fit

    def add(self, found: XliffSegment, file: int) -> None:
        fits = self._fits(found)
        self._has_fitting |= fits
        self._has_our_label |= fits and bool(found.languages[1]) and not self._is_template(found)
        if not fits:
            self._misfits[found.languages] += 1
        elif found.is_confirmed and not self._is_template(found) and found.segment.text.strip():
            form = found.plural_form(self.languages[1])
            self.confirmed.append(Unit(found.segment, found.translation, context=found.hints.context, plural=form))
        if found.is_translated:
            self.translated_files.add(file)
            if len(self._unlabelled) < SAMPLE_TEXTS and not closeness(found.languages[1], self.languages[1]):
                self._unlabelled.append((found.segment.text, found.translation.text))
        if self._is_open(found):
            self._unfinished[fits].add(file)

    @property
    def files_to_fill(self) -> set[int]:
        return self._unfinished[self._has_fitting]

    def is_to_fill(self, found: XliffSegment) -> bool:
        return self._is_open(found) and (not self._has_fitting or self._fits(found))

    def finish(self, name: str, counts: Counter[str]) -> None:
        """Refuse a file that is being translated into another language, and count the segments with other labels."""
        if not self._has_our_label:
            check_language(self._unlabelled, *self.languages, name)
        outcome = "left alone" if self._has_fitting else f"taken for {' to '.join(self.languages)}"
        for (source, target), count in self._misfits.items():
            counts[f"segments labelled {source or '?'} to {target or '?'}, {outcome}"] += count

    def _fits(self, found: XliffSegment) -> bool:
        labels = zip(found.languages, self.languages, strict=True)
        return all(not label or closeness(label, wanted) for label, wanted in labels) or self._is_template(found)

    def _is_template(self, found: XliffSegment) -> bool:
        """Xcode and others label a file that has no target language yet with its source's on both sides."""
        source, target = found.languages
        is_ours = closeness(source, self.languages[0]) > closeness(source, self.languages[1])
        return is_ours and normalise_language(target) in (normalise_language(source), primary_language(source))

    def _is_open(self, found: XliffSegment) -> bool:
        is_done = found.is_confirmed if self._redraft else found.is_translated
        return not found.locked and bool(found.segment.text.strip()) and not is_done
