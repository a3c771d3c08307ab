"""The comparisons on which the checker of a spectrum's certificate rests."""

INEQUALITIES = "tests/certificates/test_inequalities.py::test_"
CHECKER = "tests/certificates/test_checker.py::test_"
EVERY_KIND = "tests/certificates/test_checker.py::TestEveryKind::test_"
FIELDS = "tests/certificates/test_every_field.py::test_"
MODES = "tests/certificates/test_modes.py::test_"
VALUES = "tests/certificates/test_values.py::test_"
WRITER = "tests/certificates/test_writer.py::test_"

BY_FILE = {
    "strict_numbers": [
        ("< 501 * self.unit()", "< 1503 * self.unit()", INEQUALITIES + "digits_are_right_to_half_a_unit"),
        ("< 501 * self.unit()", "< 503 * self.unit()", INEQUALITIES + "digits_are_right_to_half_a_unit"),
        (
            "abs(ball - self.ball())",
            "abs(ball.mid() - self.ball())",
            INEQUALITIES + "digits_hold_for_the_whole_ball",
        ),
        (
            "self.ball() + self.unit()",
            "self.ball() + 2 * self.unit()",
            INEQUALITIES + "the_modulus_changes_sign_within_one_unit",
        ),
    ],
    "simple_solutions": [
        (
            "if self._contracts(inverse, box, unknowns):",
            "if True:",
            INEQUALITIES + "a_small_step_is_not_enough",
        ),
        (
            "self._contracts(inverse, box, unknowns)",
            "self._contracts(inverse, centre, unknowns)",
            INEQUALITIES + "a_small_step_is_not_enough",
        ),
        ("radius = 2 * sum(", "radius = 0.25 * sum(", INEQUALITIES + "the_radius_is_twice_the_step"),
        ("radius = 2 * sum(", "radius = 1.9 * sum(", INEQUALITIES + "the_radius_is_twice_the_step"),
        ("acb(spread, spread)", "acb(spread)", INEQUALITIES + "a_complex_ball_spreads_in_both_directions"),
        (
            "2 * sum(map(abs, row)) <= 1",
            "1.9 * sum(map(abs, row)) <= 1",
            INEQUALITIES + "the_contraction_is_by_half",
        ),
        ("sum(map(abs, row))", "abs(sum(row))", INEQUALITIES + "a_row_of_the_defect_is_summed"),
        ("return all(2 *", "return any(2 *", INEQUALITIES + "a_row_of_the_defect_is_summed"),
        (
            "self._chart(solution)",
            "self._chart([v.mid() for v in solution])",
            INEQUALITIES + "a_wide_ball_is_not_simple",
        ),
    ],
    "problem": [
        (".det() > 0", ".det() >= 0", INEQUALITIES + "every_leading_minor_is_positive"),
        (
            "for k in range(1, self.size + 1))",
            "for k in [self.size])",
            INEQUALITIES + "every_leading_minor_is_positive",
        ),
        ("in map(set, self.blocks) and", "and", INEQUALITIES + "a_map_keeps_the_blocks"),
        (
            "side in (self.exact_slopes, self.exact_normals)",
            "side in (self.exact_slopes,)",
            CHECKER + "a_map_must_keep_the_lengths_as_well_as_the_form",
        ),
        (
            "side in (self.exact_slopes, self.exact_normals)",
            "side in (self.exact_normals,)",
            CHECKER + "a_false_image",
        ),
        (
            "if not all(v.is_finite() for v in (*unit, value)):",
            "if False:",
            INEQUALITIES + "a_vector_needs_a_length",
        ),
        ("sign * square.root(q)", "sign * abs(square).root(q)", INEQUALITIES + "a_vector_needs_a_length"),
        (
            "-(-square).root(q) if square < 0 else square.root(q)",
            "sign * abs(square).root(q)",
            MODES + "an_odd_b_fixes_the_sign_of_the_vector",
        ),
    ],
    "substitution": [
        (
            "if not problem.is_rational:",
            "if False:",
            INEQUALITIES + "an_irrational_factor_is_not_taken_for_1",
        ),
        (
            "all(abs(normals[k]) > 0 for k in self.pivots)",
            "True",
            INEQUALITIES + "a_zero_of_b_is_no_solution",
        ),
        (
            "in zip(problem.blocks, self.pivots):",
            "in zip(problem.blocks[:1], self.pivots):",
            INEQUALITIES + "each_block_must_solve_its_equations",
        ),
        ("if not self._is_zero(left - right):", "if False:", CHECKER + "false_exact_evidence"),
        (
            "if not modulus(low) * modulus(high) < 0:",
            "if False:",
            INEQUALITIES + "the_modulus_changes_sign_within_one_unit",
        ),
        (
            "if not abs(denominator(low.union(high))) > 0:",
            "if False:",
            INEQUALITIES + "a_zero_denominator_proves_no_value",
        ),
        ("arb(v(low.union(high)))", "arb(v(root.ball()))", INEQUALITIES + "the_coordinates_hold_the_root"),
        (
            "[question] = self._is_zero(total)",
            "[question] = True",
            INEQUALITIES + "the_value_is_a_root_or_not",
        ),
    ],
    "multiplicity": [
        (
            "!= dimension(depth - 1)",
            "< dimension(depth - 1)",
            INEQUALITIES + "a_multiplicity_needs_enough_depth",
        ),
        ("!= [degree]:", "== []:", INEQUALITIES + "a_multiplicity_is_not_averaged_over_a_reducible_modulus"),
        (".rank()) // degree", ".rank())", INEQUALITIES + "a_multiplicity_in_a_number_field"),
    ],
    "points": [
        (
            "if not self._is_symmetry(evidence.sources, evidence.signs):",
            "if False:",
            CHECKER + "a_false_image",
        ),
        (
            "1 if self._equations.is_simple(exact.balls) else None",
            "1",
            CHECKER + "a_pair_on_a_family_is_not_simple",
        ),
        ("problem.order_of_B % 2 == 0 and", "", INEQUALITIES + "a_solution_that_is_no_pair"),
        ("and evaluate(problem.squares, z)[0] < 0", "", INEQUALITIES + "a_solution_that_is_no_pair"),
        ("exact.has_zero_square() and", "", INEQUALITIES + "a_solution_that_is_no_pair"),
        ("and self._multiplicity(exact) == 1", "", INEQUALITIES + "a_solution_that_is_no_pair"),
        ("problem.is_homogeneous or", "", INEQUALITIES + "a_solution_that_is_no_pair"),
    ],
    "pencil": [
        ("if not problem.is_rational:", "if False:", VALUES + "a_pencil_needs_rational_equations"),
        ("if problem.root != 1:", "if False:", VALUES + "a_pencil_needs_rational_equations"),
        ("X * B != A or", "", VALUES + "the_rows_that_are_chosen_must_be_closed"),
        ("or lengths * pivots * B != lengths", "", VALUES + "degrees_that_do_not_confine_the_values"),
    ],
    "candidates": [
        ("if roots != len(hulls)", "if roots < len(hulls)", VALUES + "no_value_can_be_taken_out"),
        (
            "factor(low) * factor(high) < 0 for",
            "True for",
            VALUES + "an_exclusion_cannot_stand_in_for_a_value",
        ),
        (
            "if not excludes(problem, item, low.union(high)):",
            "if False:",
            VALUES + "an_eigenvalue_cannot_be_excluded",
        ),
        (
            "item, low.union(high)):",
            "item, item.root.ball()):",
            VALUES + "an_exclusion_is_asked_for_all_of_the_last_place",
        ),
        ("balls.append(low.union(high))", "pass", VALUES + "an_exclusion_cannot_stand_in_for_a_value"),
        (
            "all(lower < upper for",
            "all(lower.mid() < upper.mid() for",
            VALUES + "a_value_must_be_told_from_the_other_roots",
        ),
        ("remainder = -(", "remainder = (", VALUES + "real_roots_are_counted"),
        (
            "forms.transpose() * forms + 1",
            "forms.transpose() * forms",
            VALUES + "what_is_left_over_must_be_less_than_1",
        ),
        (
            "sum(map(abs, total)) < 1",
            "sum(map(abs, total)) <= 1",
            VALUES + "what_is_left_over_must_be_less_than_1",
        ),
        ("sum(map(abs, total)) < 1", "max(map(abs, total)) < 1", VALUES + "all_that_is_left_over_is_summed"),
        ("- value * arb_mat", "- value.mid() * arb_mat", VALUES + "what_is_left_over_must_be_less_than_1"),
    ],
    "spectrum_claims": [
        (
            "and not self.problem.is_definite()",
            "and False",
            INEQUALITIES + "an_indefinite_b_is_refuted_where_the_lengths_are_positive",
        ),
        ("if not lower < upper:", "if not lower.mid() <= upper.mid():", EVERY_KIND + "a_duplicated_pair"),
        (
            "if level.sign and not level.sign * level.hull > 0:",
            "if False:",
            INEQUALITIES + "a_value_needs_its_sign",
        ),
        ("not level.claim.digits.stands_for(point.value)", "False", EVERY_KIND + "a_changed_last_digit"),
        (
            "if not all(map(Numeral.stands_for,",
            "if not any(map(Numeral.stands_for,",
            EVERY_KIND + "a_changed_vector",
        ),
        (
            "lower.hull < upper.hull",
            "(lower.hull < upper.hull or lower.hull.overlaps(upper.hull))",
            CHECKER + "a_split_value",
        ),
        (
            "return all(point.exact for point in sources)",
            "return True",
            CHECKER + "a_tiny_value_is_not_taken_for_zero",
        ),
        (
            "if not all(point.value.contains(0) for point in level.points):",
            "if False:",
            EVERY_KIND + "a_false_zero",
        ),
        ("point.value.overlaps(points[0].value)", "True", EVERY_KIND + "two_merged_values"),
        (
            "if not abs(slope) > 0:",
            "if False:",
            INEQUALITIES + "a_polynomial_with_two_roots_there_proves_no_equality",
        ),
        (
            "is not None and not roots:",
            "is not None and False:",
            FIELDS + "a_polynomial_on_a_value_that_needs_none",
        ),
        ("(tied or roots) and agree", "tied or roots", INEQUALITIES + "mirror_images_do_not_have_one_value"),
        ("(tied or roots) and agree", "agree", CHECKER + "merged_values_that_agree_in_all_printed_digits"),
        (
            "is None and point.pair.multiplicity == 1:",
            "is None and False:",
            CHECKER + "a_pair_on_a_family_is_not_simple",
        ),
        (
            "if point.multiplicity not in (None, point.pair.multiplicity):",
            "if False:",
            FIELDS + "a_multiple_pair_counts_for_what_is_proved",
        ),
        (
            "sum(point.multiplicity or 0",
            "sum(point.pair.multiplicity or 0",
            FIELDS + "a_multiple_pair_counts_for_what_is_proved",
        ),
        ("if given != count:", "if given not in (count, count - 1):", EVERY_KIND + "a_removed_value"),
        (
            ', (f"the conjugate of {name}", [v.conjugate() for v in z])]',
            "]",
            CHECKER + "real_solutions_cannot_pass_for_a_nonreal_one",
        ),
        (
            "for point in half] + others)",
            "for point in half])",
            MODES + "an_unscalable_solution_cannot_be_counted_twice",
        ),
        (
            "if not self.zero_is_exact and not",
            "if False and not",
            WRITER + "an_irrational_zero_is_left_open_and_for_an_odd_order_completeness_too",
        ),
        ("(0 if is_isolated else most)", "most", EVERY_KIND + "a_false_family_or_multiplicity"),
        ("else most)", "else most + 1)", FIELDS + "a_family_has_room"),
        (
            "self.is_complete and self.is_equal",
            "self.is_complete",
            WRITER + "an_irrational_tie_without_a_symmetry_is_left_open",
        ),
        (
            "self.is_complete and self.is_equal",
            "self.is_equal",
            VALUES + "without_the_pencil_it_is_not_checked",
        ),
        (
            "or self.document.nonreal is not None",
            "",
            FIELDS + "evidence_is_checked_where_the_guarantee_does_not_need_it",
        ),
        (
            "self.proved or self.document.pencil",
            "self.proved",
            FIELDS + "evidence_is_checked_where_the_guarantee_does_not_need_it",
        ),
    ],
}

FAULTS = [(f"symeig/certificates/checker/{name}.py", *row) for name, rows in BY_FILE.items() for row in rows]
