"""Put values into a file's tree of nodes by splicing its text, so that every other character stays as it is."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from tmgraft.formats.keyed.nodes import BLANK_LINE, Edit, Node
from tmgraft.formats.plurals import CATEGORIES

# The values to set, by name. Each is a patch for the container of that name, or a text or other value of a leaf.
Patch = dict[str, Any]
# So many members are enough to tell a file's style.
STYLE_SAMPLE = 200


def set_at(patch: Patch, path: Sequence[str], value: str) -> None:
    for name in path[:-1]:
        patch = patch.setdefault(name, {})
    patch[path[-1]] = value


def commonest[Item](items: Iterable[Item], default: Item) -> Item:
    return next((item for item, _ in Counter(items).most_common(1)), default)


def model_of(name: str, model: Node | None) -> Node | None:
    """Return the source's node for a member. A plural form that the source lacks follows its `other`."""
    return model and (model.find(name) or (model.find("other") if name in CATEGORIES else None))


class TreeEditor(ABC):
    """A subclass spells members in its syntax. A `model` is the node of the source file that a member translates."""

    root: Node
    # What may follow a member on its line, and so must not be parted from it.
    trailer = re.compile(r"[ \t]*(?=\n|\Z)")
    default_indent = "  "

    @abstractmethod
    def member(self, name: str, value: Any, model: Node | None, indent: str) -> str:
        """Return a whole new member. Its first line has no indentation, and later ones start with `indent`."""

    @abstractmethod
    def replaced(self, node: Node, value: Any, model: Node | None) -> Iterable[Edit]:
        """Return the edits that give a member that is no container this value."""

    @property
    @abstractmethod
    def sample(self) -> Node:
        """The root whose style new members follow."""

    def separator(self, container: Node) -> str:
        return ""

    def order(self, container: Node, names: Sequence[str], model: Node | None) -> Sequence[str]:
        """Return the names of a container's members as the source orders them, with the new `names` among them."""
        known = list(model.members) if model else []
        return CATEGORIES if all(name in CATEGORIES for name in (*known, *names)) else known

    def is_spaced(self, gaps: Sequence[str]) -> bool:
        """Whether members stand a blank line apart, given the `gaps` between some. One gap may be a heading's."""
        return 2 * sum(bool(BLANK_LINE.search(gap)) for gap in gaps) > max(len(gaps), 2)

    def last_of(self, container: Node, anchor: Node) -> Node:
        """Return the last of the members that must stay together with `anchor`."""
        return anchor

    def start_of(self, anchor: Node, model: Node | None) -> int:
        """Return the place for members that go before `anchor`. A comment is its own if the source has one there."""
        return anchor.lead if model and model.comment else anchor.start

    @cached_property
    def indent_unit(self) -> str:
        parents = [self.sample, *islice(self.sample.members.values(), STYLE_SAMPLE)]
        steps = (one.indent[len(parent.indent) :] for parent in parents for one in islice(parent.members.values(), 1))
        return commonest(filter(None, steps), self.default_indent)

    def ordered(self, container: Node, patch: Patch, model: Node | None) -> list[str]:
        return [name for name in dict.fromkeys([*self.order(container, list(patch), model), *patch]) if name in patch]

    def edits(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        """Yield the edits for a container. A value is left out if something of another shape stands in its place."""
        for name, value in patch.items():
            if not (child := node.find(name)) or child.is_borrowed:
                continue
            if child.children is None:
                if not isinstance(value, dict) or not child.text:
                    yield from self.replaced(child, value, model_of(name, model))
            elif isinstance(value, dict):
                yield from self.edits(child, value, model_of(name, model))
        if new := {name: value for name, value in patch.items() if name not in node.members}:
            has_own = any(not one.is_borrowed for one in node.members.values())
            yield from self._inserted(node, new, model) if has_own else self.filled(node, new, model)

    def filled(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        """Yield the edits that put the first members into a container."""
        indent = node.indent + self.indent_unit
        members = [
            self.member(name, patch[name], model_of(name, model), indent) for name in self.ordered(node, patch, model)
        ]
        place = node.inner_start + len(node.inner.rstrip())
        end = "" if "\n" in node.document[place : node.inner_stop] else "\n" + node.indent
        yield Edit(place, place, f"\n{indent}" + f"{self.separator(node)}\n{indent}".join(members) + end)

    def _inserted(self, node: Node, patch: Patch, model: Node | None) -> Iterator[Edit]:
        """Put each run of new members beside the members that are its neighbours in the source."""
        own = {name: child for name, child in node.members.items() if not child.is_borrowed}
        blank = "\n" * self.is_spaced([one.gap for one in list(own.values())[1:STYLE_SAMPLE]])
        before: Node | None = None
        run: list[str] = []
        names: list[str | None] = [*dict.fromkeys([*self.order(node, list(patch), model), *patch])]
        section = None  # how many of the run precede the last heading or blank line of the source
        for name in [*names, None]:
            if name and model and (source := model.find(name)) and source.gap.count("\n") > 1:
                section = len(run)
            if name is not None and name in patch:
                run.append(name)
            elif name is None or name in own:
                after = None if name is None else own[name]
                cut = len(run) if not after else 0 if not before else len(run) if section is None else section
                if run[:cut]:
                    anchor = self.last_of(node, before or list(own.values())[-1])
                    yield from self._after(node, anchor, *self._spelt(node, anchor, run[:cut], patch, model, blank))
                if after and run[cut:]:
                    members, gap = self._spelt(node, after, run[cut:], patch, model, blank)
                    place = self.start_of(after, model_of(after.name, model))
                    yield Edit(place, place, "".join(one + self.separator(node) + gap for one in members))
                before, run, section = after, [], None

    def _spelt(
        self, node: Node, anchor: Node, names: list[str], patch: Patch, model: Node | None, blank: str
    ) -> tuple[list[str], str]:
        """Return new members in the layout of `anchor`, and the white space that goes between them."""
        members = [self.member(name, patch[name], model_of(name, model), anchor.indent) for name in names]
        if self.separator(node) and "\n" not in anchor.gap:
            return members, " " * (anchor.head.endswith(" ") or anchor.gap.endswith(" "))
        return members, f"{blank}\n{anchor.indent}"

    def _after(self, node: Node, anchor: Node, members: list[str], gap: str) -> Iterator[Edit]:
        separator, trailer = self.separator(node), self.trailer.match(node.document, anchor.stop)
        text = gap + (separator + gap).join(members)
        if not trailer or "\n" not in gap:
            yield Edit(anchor.stop, anchor.stop, separator + text)
        elif separator and trailer[0].lstrip().startswith(separator):
            yield Edit(trailer.end(), trailer.end(), text + separator)
        elif trailer[0].strip():
            yield Edit(anchor.stop, trailer.end(), separator + trailer[0] + text)
        else:
            yield Edit(trailer.end(), trailer.end(), separator + text)
