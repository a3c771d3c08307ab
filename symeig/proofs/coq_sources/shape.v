Module Shape_${m}x${n}.

Definition a (R : fieldType) : tensor R :=
  $original.

Lemma package_entries : entries $size (lifted $m (a rat_fieldType)) =
  $lifted.
Proof. by_computing. Qed.

Lemma package_symmetrized_entries : entries $size (symmetrized (lifted $m (a rat_fieldType))) =
  $symmetrized.
Proof. by_computing. Qed.

Definition points : seq (rat * seq rat) :=
  $points.

Lemma package_discards : [seq discarded $m $n point.1 (nth 0 point.2) | point <- points] =
  $discards.
Proof. by_computing. Qed.

Section Formulas.
Variables (R : rcfType) (alpha beta lambda mu $unknowns : R).
Hypotheses (alpha_positive : 0 < alpha) (beta_positive : 0 < beta).
Local Notation w := (nth 0 $w).

Lemma package_normalization_matrix : listed $size (B $m alpha beta w) =
  $weighted.
Proof. by_components. Qed.

Lemma package_forward :
  lambda / ($c) :: listed $size (join $m (over (x_block w) ($s)) (over (y_block $m w) ($t))) =
  $forward.
Proof. by_components. Qed.

Lemma package_recover :
  ($c) * mu :: listed $size (join $m (times ($s) (x_block w)) (times ($t) (y_block $m w))) =
  $recovered.
Proof. by_components. Qed.

Lemma package_recover_at_zero :
  0 :: listed $size (join $m (unit_vector $m (x_block w)) (unit_vector $n (y_block $m w))) =
  $recovered_at_zero.
Proof. by_components. Qed.

(** All modes of a lifted tensor have one product. Those of this tensor differ. *)
Lemma package_mode :
  system $m $n alpha beta ($probe) mu w =
  $probed.
Proof. by_components. Qed.

Lemma package_system : system $m $n alpha beta (lifted $m (a R)) mu w =
  $system.
Proof. rewrite /a; by_components. Qed.

End Formulas.
End Shape_${m}x${n}.
