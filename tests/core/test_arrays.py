import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tmgraft.core.arrays import distinct, ranked

near_the_edges = st.builds(int.__add__, st.sampled_from([-(2**63), 0, 2**40, 2**63 - 9]), st.integers(0, 8))


@given(st.lists(near_the_edges), st.sampled_from([np.int64, np.uint64]))
def test_ranks_equal_numpys_even_where_only_the_lowest_bits_differ(numbers, dtype):
    values = np.array(numbers, np.int64).view(dtype)
    expected = [one.tolist() for one in np.unique(values, return_inverse=True)]
    assert [one.tolist() for one in ranked(values)] == expected
    assert distinct(values).tolist() == expected[0]
