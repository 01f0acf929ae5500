import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.core.errors import InputError, SettingsError
from tmgraft.core.files.sources import bytes_source
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.formats.trees.bracketed import read_linked_pairs, read_sentence, read_tree, write_tree, write_tree_pair
from tmgraft.formats.trees.files import read_parses, read_treebank, write_tiger_treebank
from tmgraft.formats.trees.parquet import read_tree_pairs, write_tree_pairs
from tmgraft.formats.trees.tree import Sentence, Tree, TreePair

PAIR = TreePair(
    read_tree('(S (NP (NN R&D)) (VP (VB <b>) (" ")))', ""),
    read_tree("(S (N é) (V b))", ""),
    np.array([(0, 3, 0, 2), (1, 3, 1, 2)], np.int32),
    (False, True),
    (1.0, 0.5),
)


def parses(text):
    return list(read_parses(bytes_source("trees", text.encode())))


def shape(tree):
    return re.sub(r"-\d+ ", " ", write_tree(tree))


def only_tree(text):
    (parse,) = parses(text)
    return shape(parse.sentence.tree)


def conllu(*rows):
    return "# text\n" + "".join("{}\t{}\t_\t{}\t_\t_\t{}\t_\t_\t_\n".format(*row.split()) for row in rows)


def tiger(words, **phrases):
    terminals = "".join(f'<t id="{n}" word="{word}" pos="W"/>' for n, word in enumerate(words))
    edges = {name: "".join(f'<edge idref="{child}"/>' for child in own) for name, own in phrases.items()}
    nodes = "".join(f'<nt id="{name}" cat="{name}">{own}</nt>' for name, own in edges.items())
    graph = f"<graph><terminals>{terminals}</terminals><nonterminals>{nodes}</nonterminals></graph>"
    return f"<corpus>\n<s>{graph}</s></corpus>"


def test_unary_chains_collapse_and_keep_the_innermost_number():
    assert write_tree(read_tree("(ROOT (S (NP (PRP i)) (VB go)))", "")) == "(ROOT::S-2 (NP::PRP-4 i)(VB-5 go))"


def test_bare_words_get_nodes_with_numbers_of_their_own():
    assert write_tree(read_tree("(S (NP the door) shuts)", "")) == "(S-1 (NP-2 (X-3 the)(X-4 door))(X-5 shuts))"


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("( see below )", Sentence(("(", "see", "below", ")"))),
        ("( ( a ) )", Sentence(("(", "(", "a", ")", ")"))),
        ("(DT the) (NN door)", Sentence(("the", "door"), None, ("DT", "NN"))),
        ("((the DT)) ((door NN))", Sentence(("the", "door"), None, ("DT", "NN"))),
        ("((in)) ((New York))", Sentence(("in", "New York"))),
    ],
)
def test_strings_are_told_from_trees(text, sentence):
    assert read_sentence(text, "") == sentence


def test_penn_trees_may_run_over_lines_and_hold_empty_elements():
    first, second = parses("( (S (NP (-NONE- *T*-1))\n    (VB go)\n    (RB on)) )\n(X (Y z))\n")
    assert shape(first.sentence.tree) == "(ROOT::S (VB go)(RB on))"
    assert second.place == "trees, line 4"


def test_dependencies_become_constituents_over_written_tokens():
    text = conllu("1 vient VERB 0", "2-3 du _ _", "2 de ADP 4", "3 le DET 4", "3.1 x X _", "4 nord NOUN 1")
    assert only_tree(text) == "(VERBP (VERB vient)(NOUNP (ADP+DET du)(NOUN nord)))"


def test_a_taggers_conllu_gives_a_tagged_string():
    assert parses(conllu("1 a DET _", "2 man NOUN _"))[0].sentence == Sentence(("a", "man"), None, ("DET", "NOUN"))


def test_conllu_is_recognised_with_old_mac_line_ends():
    assert only_tree(conllu("1 a DET 2", "2 man NOUN 0").replace("\n", "\r")) == "(NOUNP (DET a)(NOUN man))"


def test_a_dependent_that_is_cut_off_from_its_head_is_raised():
    text = conllu("1 a DET 2", "2 man NOUN 3", "3 came VERB 0", "4 who PRON 5", "5 sang VERB 2")
    assert only_tree(text) == "(VERBP (NOUNP (DET a)(NOUN man))(VERB came)(VERBP (PRON who)(VERB sang)))"


@given(st.permutations(range(1, 9)), st.lists(st.integers(0, 100), min_size=8, max_size=8))
def test_constituents_of_any_dependency_tree_never_cross(order, choices):
    heads = {word: order[choices[rank] % rank] if rank else 0 for rank, word in enumerate(order)}
    (parse,) = parses(conllu(*(f"{word} w T {heads[word]}" for word in sorted(heads))))
    nodes = parse.sentence.tree.nodes
    assert not any(one.start < other.start < one.stop < other.stop for one in nodes for other in nodes)


def test_a_discontinuous_tiger_node_keeps_its_longest_part():
    assert only_tree(tiger("abcd", S="V1", V="023")) == "(S (W a)(W b)(V (W c)(W d)))"


def test_unattached_punctuation_does_not_break_a_tiger_node():
    assert only_tree(tiger("a,bc", S="N3", N="02")) == "(S (N (W a)(W ,)(W b))(W c))"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (A a))\n(S (A a) (B b)\n(S (A a))", "line 2: unbalanced"),
        ("(S (A a)))", "line 1: unbalanced"),
        ("S (A a) (B b))", "line 1: unbalanced"),
        ("(S (A))", "line 1: the tree has no words"),
        (conllu("1 a X 2", "2 b X 1"), "line [23]: .*circle"),
        (conllu("1 a X 7"), "line 2: the head 7 is not"),
        (conllu("1 a X root"), "line 2: the head is 'root'"),
        (conllu("1 a X 0", "1 b X 0"), "line 3: expected word 2"),
        (conllu("1-2 du _ _", "1 de X 0"), "line 3: the sentence ends"),
        (conllu("1 a X 0") + "2 b\n", "line 3: expected a CoNLL-U row"),
        (tiger("ab", S="07"), "line 2: the node '7' is not"),
        (tiger("ab", S="0N", N="01"), "line 2: the node '0' has two parents"),
        (tiger("ab", S="0N", N="1S"), "line 2: .*circle"),
        (tiger("ab", S="01")[:-20], "line 2: the XML is not well formed"),
        ('<?xml version="1.0"?><tmx/>', "without a <corpus>"),
    ],
)
def test_faults_are_reported_with_their_place(text, message):
    with pytest.raises(InputError, match=message):
        parses(text)


def test_a_bracketed_treebank_survives_a_round_trip():
    unlinked = PAIR._replace(links=PAIR.links[:0])
    first, second = read_linked_pairs((write_tree_pair(PAIR) + write_tree_pair(unlinked)).split("\n"), "")
    assert first[:2] == PAIR[:2]
    assert (first.links.tolist(), len(second.links)) == (PAIR.links.tolist(), 0)


def test_brackets_and_spaces_in_words_are_masked():
    assert write_tree(Tree.from_spans(["f(x)", "25\u00a0000"], [])) == "(X-3 (X-1 f﹙x﹚)(X-2 25_000))"


def test_a_link_to_a_missing_node_is_an_error():
    with pytest.raises(InputError, match="gold, line 3"):
        list(read_linked_pairs(["(A-1 a)", "(B-1 b)", "1 2"], "gold"))


def test_a_tiger_treebank_survives_a_round_trip_in_either_direction(tmp_path):
    write_tiger_treebank(tmp_path, [PAIR, PAIR], ["en", "fr"])
    links, source, target = (tmp_path / name for name in ("links.xml", "source.xml", "target.xml"))
    _, pair = read_treebank([links, source, target])
    assert (shape(pair.source), shape(pair.target)) == (shape(PAIR.source), shape(PAIR.target))
    assert (pair.links.tolist(), pair.fuzzy) == (PAIR.links.tolist(), PAIR.fuzzy)
    assert read_treebank([links, target, source])[0].links.tolist() == PAIR.links[:, [2, 3, 0, 1]].tolist()
    with pytest.raises(SettingsError, match="three files"):
        read_treebank([links])


def test_a_parquet_treebank_survives_a_round_trip_and_is_a_corpus(tmp_path):
    write_tree_pairs(tmp_path / "trees.parquet", [(2**63 + 1, PAIR)])
    ((segment_id, pair),) = read_tree_pairs(tmp_path / "trees.parquet")
    assert (segment_id, pair[:2], pair.graded_links()) == (2**63 + 1, PAIR[:2], PAIR.graded_links())
    assert read_corpus(tmp_path / "trees.parquet").links[0].tolist() == PAIR.links.tolist()


def test_a_parser_free_treebank_gives_the_trees_of_its_links(tmp_path):
    write_corpus(tmp_path / "plain.parquet", Corpus.from_words(["abc"], ["de"], Links.from_rows([PAIR.links], 4)))
    ((_, pair),) = read_tree_pairs(tmp_path / "plain.parquet")
    assert write_tree(pair.source) == "(X-6 (X-1 a)(X-5 (X-2 b)(X-3 c)))"


def test_the_europarl_gold_treebank_is_read_whole(shared):
    folder = shared / "gold/europarl-en-nl"
    pairs = read_treebank([folder / "nl-en_125.xml", *sorted(folder.glob("*.tiger"))])
    assert len(pairs) >= 123
    assert {fuzzy for pair in pairs for fuzzy in pair.fuzzy} == {False, True}
