"""The compiled aligner against plain statements of the paper's formulas and rules."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import exp, log, prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.treebank.hypotheses import best_hypotheses, unlinked_side
from tmgraft.treebank.linker import OVER_BUDGET, link_pair
from tmgraft.treebank.scoring import add_null_defaults, all_spans
from tmgraft.treebank.settings import LinkSettings
from tmgraft.treebank.well_formed import compatible, first_well_formed


@st.composite
def nodes(draw, size):
    """All spans, as for a string, or those of a random tree."""
    if draw(st.booleans()):
        return all_spans(size)
    spans, pending = set(), [(0, size)]
    while pending:
        start, stop = pending.pop()
        if stop - start in (1, size) or draw(st.booleans()):
            spans.add((start, stop))
        if stop - start > 1:
            cut = draw(st.integers(start + 1, stop - 1))
            pending += [(start, cut), (cut, stop)]
    return np.array(sorted(spans), np.int32)


@st.composite
def problems(draw, longest):
    """Few word types, so that words repeat and scores tie."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    source, target = (np.append(random.integers(0, 5, random.integers(1, longest + 1)), 5) for _ in range(2))
    known = random.random((6, 6)) < random.choice([0.3, 0.6, 1])
    forward, backward = ((random.random((6, 6)) * known)[np.ix_(source, target)] for _ in range(2))
    backward = backward.T.copy()
    add_null_defaults(forward)
    add_null_defaults(backward)
    return forward, backward, draw(nodes(len(source) - 1)), draw(nodes(len(target) - 1))


def alpha(probabilities, given_words, generated_words):
    votes = [sum(probabilities[i, j] for i in [*given_words, -1]) for j in [*generated_words, -1]]
    votes[-1] = votes[-1] or 1
    return prod(vote / (len(given_words) + 1) for vote in votes)


def plain_scores(forward, backward, source_spans, target_spans):
    scores = {}
    for source, target in product(source_spans.tolist(), target_spans.tolist()):
        inside = range(*source), range(*target)
        outside = [set(range(len(side) - 1)) - set(own) for side, own in zip((forward, backward), inside, strict=True)]
        score = prod(alpha(forward, s, t) * alpha(backward, t, s) for s, t in (inside, outside))
        if score:
            scores[*source, *target] = log(score)
    return scores


def well_formed(one, other):
    (s1, t1), (s2, t2) = ((set(range(*link[:2])), set(range(*link[2:]))) for link in (one, other))
    return (s1 < s2 and t1 < t2) or (s1 > s2 and t1 > t2) or not (s1 & s2 or t1 & t2)


def all_well_formed(links):
    return all(well_formed(*pair) for pair in combinations(links, 2))


def plain_greedy(scores, skip, span1):
    def rank(link):
        return span1 and 1 in (link[1] - link[0], link[3] - link[2]), -scores[link]

    links, open_links = set(), sorted(scores, key=rank)
    queue = open_links
    while queue:
        tied = [link for link in queue if rank(link)[0] == rank(queue[0])[0] and scores[queue[0]] - scores[link] < 1e-7]
        if all_well_formed(tied):
            links.update(tied)
            queue = open_links = [link for link in open_links if all(well_formed(link, made) for made in tied)]
        elif skip == 1:
            queue = queue[len(tied) :]
        else:
            queue = [link for link in queue if not any(link[:2] == t[:2] or link[2:] == t[2:] for t in tied)]
    return links


def well_formed_sets(links):
    yield []
    for index, link in enumerate(links):
        for rest in well_formed_sets([other for other in links[index + 1 :] if well_formed(link, other)]):
            yield [link, *rest]


def linked(problem, counts=None, **settings):
    forward, backward, *spans = problem
    links = link_pair(forward.copy(), backward.copy(), LinkSettings(**settings), *spans, counts)
    return sorted(map(tuple, links.tolist()))


@given(problems(5))
def test_scores_follow_the_formulas(problem):
    forward, backward, sources, targets = problem
    ranked = best_hypotheses(unlinked_side(forward, sources), unlinked_side(backward, targets), 1000, False)
    found = {(*sources[source].tolist(), *targets[target].tolist()): score for score, source, target in ranked.tolist()}
    assert found == pytest.approx(plain_scores(*problem))
    assert list(found.values()) == sorted(found.values(), reverse=True)


@given(problems(7), st.sampled_from([1, 2]), st.booleans())
def test_greedy_selection_follows_the_rules(problem, skip, span1):
    assert linked(problem, skip=skip, span1=span1) == sorted(plain_greedy(plain_scores(*problem), skip, span1))


@given(problems(4))
def test_full_search_equals_brute_force(problem):
    scores = {link: Fraction(exp(round(score, 8))) for link, score in plain_scores(*problem).items()}
    totals = [(sum(map(scores.get, links)), set(links)) for links in well_formed_sets(list(scores))]
    best = max(total for total, _ in totals)
    counts = Counter()
    found = linked(problem, counts, search="full")
    assert found == sorted(set.intersection(*(links for total, links in totals if total == best)))
    assert not counts


@given(problems(9), st.sampled_from([1, 2]), st.booleans(), st.booleans(), st.sampled_from(["greedy", "full"]))
def test_every_variant_gives_well_formed_links_between_the_given_nodes(problem, skip, span1, rescore, search):
    links = linked(problem, skip=skip, span1=span1, rescore=rescore, search=search, budget=300)
    assert all_well_formed(links)
    assert all(list(link[:2]) in problem[2].tolist() and list(link[2:]) in problem[3].tolist() for link in links)


def test_a_pair_over_the_budget_is_counted_and_linked_greedily():
    forward, backward = np.random.default_rng(1).random((2, 6, 6))
    problem, counts = (forward, backward, None, None), Counter()
    assert linked(problem, counts, search="full", budget=1) == linked(problem) != []
    assert counts == {OVER_BUDGET: 1}


def test_rescoring_changes_later_choices_but_not_the_first():
    changed = 0
    for seed in range(20):
        forward, backward = np.random.default_rng(seed).random((2, 6, 6)) ** 4
        plain, rescored = (link_pair(forward.copy(), backward.copy(), LinkSettings(rescore=on)) for on in (False, True))
        assert plain[0].tolist() == rescored[0].tolist()
        changed += sorted(plain.tolist()) != sorted(rescored.tolist())
    assert changed


def test_two_long_runs_of_one_word_end_without_word_links():
    same = np.full((81, 81), 0.1)
    assert all(link[1] - link[0] > 1 for link in linked((same, same, None, None)))


def test_compatibility_of_all_links_between_short_strings():
    links = [(*source, *target) for source, target in product(all_spans(3).tolist(), repeat=2)]
    expected = [[well_formed(one, other) for other in links] for one in links]
    assert compatible(np.array(links), np.array(links)).tolist() == expected
    assert first_well_formed(np.array([(0, 2, 0, 2), (0, 1, 2, 3), (0, 1, 1, 2)])).tolist() == [True, False, True]
