"""Faults in the package's lift. Each must stop ``symeig prove``, and .ci/coq has Coq reject each too."""

LIFT = "symeig/tensors/lifting.py"
TEST = "tests/proofs/test_implementation.py::test_the_theorem_is_proved_of_the_package"

FAULTS = [
    (LIFT, sound, weakened, TEST)
    for sound, weakened in [
        ("return 8 * self.alpha**2", "return 4 * self.alpha**2"),
        ("* m + [(2 * self.alpha**2).expand()] * n", "* n + [(2 * self.alpha**2).expand()] * m"),
        ("= entries[m + l, i, m + j, k] = value", "= value"),
        ("(3, 1, 4, 2))", "(1, 2, 3, 4))"),
        ("normal(total / divisor)", "normal(total / 5)"),
        ("[v / (2 * self.beta) for", "[v / (2 * self.alpha) for"),
        ("[2 * self.beta, 2 * self.alpha]", "[2 * self.alpha, 2 * self.beta]"),
        ("sympy.sqrt(sum(v**2 for v in block))", "sympy.sqrt(sum(v**2 for v in w))"),
        ("elif any(is_zero", "elif all(is_zero"),
        ("*self.unknowns, mode=1)", "*self.unknowns, mode=2)"),
    ]
]
