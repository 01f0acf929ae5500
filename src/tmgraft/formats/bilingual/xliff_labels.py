"""Make the language labels of a pre-translated XLIFF file true, and valid as BCP 47."""

from collections.abc import Iterable, Mapping

from tmgraft.core.languages import WELL_FORMED_TAG, keeps_label, language_tag
from tmgraft.formats.bilingual.xliff import Element
from tmgraft.formats.xml.editor import XmlEditor
from tmgraft.formats.xml.parsing import XML_LANG, local_name


def label_languages(
    editor: XmlEditor, written: Iterable[Element], files: Mapping[Element, bool], source: str, target: str
) -> None:
    """`written` holds the new targets. Only the `files` change, and each says whether it had translations."""
    new = set(written)
    for file, had_translations in files.items():
        names = ("source-language", "target-language") if local_name(file) == "file" else ("srcLang", "trgLang")
        old = file.get(names[1], "")
        label = _valid(old) if keeps_label(old, source, target, had_translations) else language_tag(target)
        _set(editor, file, names[0], _valid(file.get(names[0]) or source))
        _set(editor, file, names[1], label)
        for element in file.iter("{*}source", "{*}target"):
            holder, own = element.getparent(), element.get(XML_LANG)
            if own is not None and local_name(holder) in ("trans-unit", "segment", "ignorable"):
                follows_file = local_name(element) == "target" and (holder in new or own == old)
                if (value := label if follows_file else own and _valid(own)) != own:
                    editor.set_attribute(element, "xml:lang", value)


def labelled_ancestor(holder: Element) -> Element:
    """Each `file` has its own languages in XLIFF 1.x. In 2.x the root has them."""
    root = holder.getroottree().getroot()
    return next(holder.iterancestors("{*}file"), root) if local_name(holder) == "trans-unit" else root


def _valid(label: str) -> str:
    return label if WELL_FORMED_TAG.fullmatch(label) else language_tag(label)


def _set(editor: XmlEditor, element: Element, name: str, value: str) -> None:
    if element.get(name) != value:
        editor.set_attribute(element, name, value)
