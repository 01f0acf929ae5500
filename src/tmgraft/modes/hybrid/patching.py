"""Patch a stored translation: keep it, and decode only the words that the input has changed."""

from itertools import groupby

from tmgraft.drafting.plans import Plan
from tmgraft.memory.stored import Stored
from tmgraft.modes.hybrid.edits import Edits
from tmgraft.smt.decoder.request import Forced, Request
from tmgraft.text.types import Draft, Origin, Prepared

PATCH_FEATURES = ("patch", "patch_words", "patch_similarity")
# Below this similarity so much has changed that a patch is not worth its own search.
PATCH_SIMILARITY = 0.6
# From this match score on, a reviewer expects the stored wording, and the patch gets this head start.
CLOSE_MATCH, CLOSE_BONUS = 90.0, 6.0
# Kept words count in fours, about a phrase's length, and similarity from near the middle of its range. That gives the
# three features like sizes and little correlation, which the tuner needs.
WORDS_PER_UNIT, MIDDLE_SIMILARITY = 4, 0.7


def patch_features(plan: Plan, similarity: float) -> tuple[float, float, float]:
    kept = sum(len(part.words) for part in plan.forced)
    return 1, kept / WORDS_PER_UNIT, kept * (similarity - MIDDLE_SIMILARITY)


def patch_plan(source: Prepared, match: Stored, edits: Edits) -> Plan:
    """Unlike `xml`, this follows word links and an edit script, and so keeps the words that no sub-tree covers."""
    inputs, changes, stale = edits

    # A stored word stands at its position; new words take the place of the old ones' translation, or go between.
    items: list[tuple[float, range | None]] = [(j, None) for j in range(len(match.target.words)) if j not in stale]
    for old, new in changes:
        replaced = [j for i, j in match.links if i in old and j in stale] or [j for j, i in stale.items() if i in old]
        before = max((link for link in match.links if link[0] < old.start), default=[0, -1])[1]
        at_end = old.stop == len(match.source.words)
        place = replaced[0] if replaced else len(match.target.words) if at_end else before + 0.5
        items += [(place, new)] * bool(new)
    order: list[int] = []
    forced, drafts = [], []
    for is_stored, run_of_items in groupby(sorted(items, key=lambda item: item[0]), lambda item: item[1] is None):
        if not is_stored:
            order += [position for _, new in run_of_items for position in new or ()]
            continue
        kept = {int(j): n for n, (j, _) in enumerate(run_of_items)}
        links = [(inputs[i], kept[j]) for i, j in match.links if j in kept and i in inputs]
        drafts.append(Draft([match.target.words[j] for j in kept], links, [Origin(match.target, j) for j in kept]))
        forced.append(Forced(len(order), len(order) + 1, drafts[-1].words))
        order.append(0)  # a stand-in, since a forced span needs a word to cover
    return Plan(Request([source.words[position] for position in order], forced), order, drafts)
