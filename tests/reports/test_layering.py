from collections import Counter
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from reports.figures.layering import components, lay_out, without_shortcuts


def test_an_edge_goes_only_if_a_longer_path_replaces_it():
    uses = {"a": ["b", "d", "e"], "b": ["c"], "c": ["d"], "d": [], "e": []}
    assert without_shortcuts(uses) == uses | {"a": ["b", "e"]}


def test_unlinked_parts_come_apart():
    uses = {"a": ["d"], "b": [], "c": ["e"], "d": [], "e": ["d"]}
    assert sorted(map("".join, components(uses))) == ["acde", "b"]


@given(st.sets(st.sampled_from(list(combinations("abcdefghij", 2)))), st.integers(1, 4))
def test_users_stand_above_and_nothing_overlaps(edges, per_row):
    uses = {node: sorted(b for a, b in edges if a == node) for node in "abcdefghij"}
    layout = lay_out(uses, per_row=per_row, node_width=10, line_width=1)
    assert all(layout.row[user] < layout.row[used] for user, used in edges)
    assert max(Counter(layout.row.values()).values()) <= per_row
    half = {stop: 4.999 if layout.row[stop.node] == stop.row else 0.499 for stop in layout.x}
    assert all(half[stop] <= x <= layout.width - half[stop] for stop, x in layout.x.items())
    for a, b in combinations(layout.x, 2):
        assert a.row != b.row or abs(layout.x[a] - layout.x[b]) >= half[a] + half[b]
