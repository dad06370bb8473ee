import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.text import Text
from ifcrete.checks.verdict import Status, Verdict
from ifcrete.rules.detailing.cases import alike, row_keys, worst_first

seeded = settings(derandomize=True, max_examples=40, deadline=None)


@seeded
@given(st.lists(st.tuples(st.integers(-1, 1), st.sampled_from([0.0, -0.0, 12.5, np.inf]), st.booleans()), min_size=1))
def test_row_keys_group_as_tuples_do(rows):
    keys = row_keys(*map(np.array, zip(*rows, strict=True)))
    assert [group.tolist() for group in alike(keys)] == [group.tolist() for group in alike(rows)]


@seeded
@given(st.lists(st.tuples(st.sampled_from([20, 25, 30]), st.integers(15, 35))))
def test_each_row_comes_once_under_its_own_status_behind_the_worst(rows):
    needed, provided = [row[0] for row in rows], np.array([row[1] for row in rows], dtype=float)

    def judge(row):
        return Verdict(Status.PASS if provided[row] >= needed[row] else Status.FAIL, Text("cover"))

    cases = list(worst_first(needed, provided, judge))
    assert sorted(row for _, group in cases for row in group) == list(range(len(rows)))
    for verdict, group in cases:
        assert {(needed[row], judge(row).status) for row in group} == {(needed[group[0]], verdict.status)}
        assert provided[group[0]] == provided[group].min()
