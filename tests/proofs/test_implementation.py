import json

import pytest

from symeig import prove
from symeig.tensors import lifting, modes
from symeig.tensors.lifting import Lift

forward, recover, equations, symmetrize = Lift.forward, Lift.recover, modes.equations, lifting.symmetrize


def swapped_blocks(lifted):
    m, n = lifted.tensor.shape
    return [2 * lifted.beta**2] * n + [2 * lifted.alpha**2] * m


FAULTS = {
    "matrix": (Lift, "_diagonal", property(swapped_blocks)),
    "symmetrized": (lifting, "symmetrize", lambda entries: symmetrize(entries, divisor=5)),
    "forward": (Lift, "forward", lambda self, value, x, y: forward(self, value, x[::-1], y)),
    "discard": (Lift, "recover", lambda self, mu, w: recover(self, mu, w) if mu or w[0] else None),
    "mode": (modes, "equations", lambda *arguments, mode: equations(*arguments, mode=3)),
}


def test_the_theorem_is_proved_of_the_package():
    proofs = prove("theorem-2.3", "implementation", shape=(2, 2))
    assert proofs.verdict == "proved" and proofs[-1].scope == "2x3, 3x1, 2x2"
    assert {proof.name for proof in proofs[:-1]} == {"part-1", "part-2", "part-3", "corollary"}
    paper = {"c": "8*alpha**2*beta**2", "s": "2*beta", "t": "2*alpha", "p": "2*beta**2", "q": "2*alpha**2"}
    assert proofs[0].document()["definitions"] == paper


@pytest.mark.parametrize("part", FAULTS)
def test_a_fault_in_the_package_leaves_nothing_proved(monkeypatch, part):
    monkeypatch.setattr(*FAULTS[part])
    theorem, package = prove("part-1", "implementation")
    assert (theorem.verdict, package.verdict) == ("undecided", "refuted")
    assert package.counterexample.fails == part and package.counterexample.gap != 0
    assert part in theorem.notes[-1] and f"[{part}] fails" in repr(package)
    assert json.dumps(package.document())
