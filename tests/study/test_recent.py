from dataclasses import dataclass

from forewarn.study.recent import Recent


@dataclass(eq=False)
class Orders:
    """Equal to any other, and slow to compare."""

    comparisons: list

    def __eq__(self, other):
        self.comparisons.append(other)
        return True

    __hash__ = None


def test_a_study_read_afresh_is_compared_once():
    recent, comparisons = Recent(), []
    recent.get((Orders(comparisons),), lambda: "first")
    afresh = Orders(comparisons)
    results = [recent.get((afresh,), lambda: "again") for _ in range(5)]
    assert results == ["first"] * 5
    assert len(comparisons) == 1


def test_the_result_that_is_longest_unused_goes_first():
    recent, worked = Recent(2), []
    for basis in "abacab":
        recent.get((basis,), lambda basis=basis: worked.append(basis))
    assert worked == ["a", "b", "c", "b"]
