from hypothesis import given
from hypothesis import strategies as st

from tmgraft.core.kernels.hash_table import FREE, clear, find, new_table

KEYS = st.integers(-3, 3) | st.integers(-(2**63), 2**63 - 1)


@given(st.lists(KEYS, max_size=40), KEYS)
def test_the_table_answers_as_a_dictionary_does(keys, other):
    table, plain = new_table(len(keys)), {}
    for number, key in enumerate(keys):
        table[find(table, key)], plain[key] = (key, number), number
    assert [table[find(table, key)]["value"] for key in [*keys, other]] == [plain.get(k, FREE) for k in [*keys, other]]
    clear(table)
    assert set(table["value"]) == {FREE}
