from flint import fmpz_mpoly_vec
from hypothesis import given
from hypothesis import strategies as st

from symeig.solver.elimination.buchberger import groebner_basis
from symeig.solver.elimination.forms import ring

CONTEXT = ring(3, "degrevlex")
terms = st.dictionaries(
    st.tuples(*[st.integers(0, 2)] * 3), st.sampled_from([1, -1, 2, 3]), min_size=1, max_size=3
)


@given(st.lists(terms.map(CONTEXT.from_dict), min_size=1, max_size=3))
def test_the_basis_is_that_of_the_algorithm_without_criteria(generators):
    plain = fmpz_mpoly_vec(generators, CONTEXT).buchberger_naive().autoreduction(groebner=True)
    assert sorted(map(str, groebner_basis(generators))) == sorted(map(str, plain))
