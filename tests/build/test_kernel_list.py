from tmgraft.build.kernels.listed import LIST, listed_from


def test_a_build_calls_all_that_is_compiled_for_it(built):
    unused = set(LIST.read_text().splitlines()) - set(listed_from(built))
    assert not unused, "write the list anew, as build/kernels/listed.py says"
