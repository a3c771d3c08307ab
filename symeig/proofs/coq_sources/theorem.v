(** * The statements *)

Section Theorem_2_3.
Variables (R : rcfType) (m n : nat) (a : tensor R) (alpha beta : R).
Hypotheses (a_symmetric : partially_symmetric m n a) (alpha_positive : 0 < alpha) (beta_positive : 0 < beta).

Local Notation B_A := (lifted m a).
Local Notation Bbar_A := (symmetrized (lifted m a)).
Local Notation is_M_eigenpair := (M_eigenpair m n a).
Local Notation is_B_eigenpair := (B_eigenpair m n alpha beta).
Local Notation w_x w := (x_block w).
Local Notation w_y w := (y_block m w).

Theorem equation_2_2 w :
  (forall i, (i < m)%N -> cubed m n B_A w i = A_yxy m n a (w_x w) (w_y w) i) /\
  (forall l, (l < n)%N -> cubed m n B_A w (l + m)%N = Axyx_ m n a (w_x w) (w_y w) l).
Proof. by split=> *; [apply: cubed_x | apply: cubed_y]. Qed.

Theorem equation_2_3 : symmetric m n Bbar_A.
Proof. exact: symmetrized_is_symmetric. Qed.

Theorem equation_2_4 w :
  (forall t, (t < m + n)%N -> cubed m n B_A w t = cubed m n Bbar_A w t) /\
  quartic m n B_A w = quartic m n Bbar_A w.
Proof. by split=> [t|]; [apply: same_cubed | termwise; rewrite same_cubed]. Qed.

Theorem proposition_2_2 mu w : is_B_eigenpair B_A mu w <-> is_B_eigenpair Bbar_A mu w.
Proof.
have [same _] := equation_2_4 w.
by split=> -[rows length]; split=> // t t_in; rewrite -rows // same.
Qed.

Theorem part_1 lambda x y :
  is_M_eigenpair lambda x y ->
  is_B_eigenpair B_A (lambda / ($c)) (join m (over x ($s)) (over y ($t))).
Proof.
case=> left right x_unit y_unit; apply/in_blocks; set w := join _ _ _.
have upper i : (i < m)%N -> w_x w i = ($s)^-1 * x i by move=> im; rewrite /w /x_block /join im [RHS]mulrC.
have lower j : (j < n)%N -> w_y w j = ($t)^-1 * y j by rewrite /w /y_block /join in_y addnK [RHS]mulrC.
have [L R' -> ->] := homogeneous a upper lower; split=> [i im|l ln|].
- by rewrite L left // upper //; algebra.
- by rewrite R' right // lower //; algebra.
by rewrite x_unit y_unit; algebra.
Qed.

Theorem part_2 mu w :
  is_B_eigenpair B_A mu w -> mu != 0 ->
  is_M_eigenpair ($product * mu) (times ($s) (w_x w)) (times ($t) (w_y w)).
Proof.
case/in_blocks; move: (w_x w) (w_y w) => x y upper lower length mu_nonzero.
have halves : ($p) * dot m x x = ($q) * dot n y y.
  apply: (mulfI mu_nonzero); rewrite [LHS]mulrA [RHS]mulrA.
  by rewrite -(dot_parallel upper) -(dot_parallel lower) one_form.
rewrite /M_eigenpair.
have [//|//|L R' -> ->] := @homogeneous _ m n a ($s) ($t) x y (times ($s) x) (times ($t) y).
split=> [i im|l ln||].
- by rewrite L upper // /times; algebra.
- by rewrite R' lower // /times; algebra.
- by rewrite -[RHS]length -halves; algebra.
by rewrite -[RHS]length halves; algebra.
Qed.

(** With a zero block, no multiples of the blocks are an M-eigenpair. *)
Theorem part_3 w :
  is_B_eigenpair B_A 0 w ->
  if nonzero m (w_x w) && nonzero n (w_y w)
  then is_M_eigenpair 0 (unit_vector m (w_x w)) (unit_vector n (w_y w))
  else forall lambda u v, ~ is_M_eigenpair lambda (times u (w_x w)) (times v (w_y w)).
Proof.
case/in_blocks; move: (w_x w) (w_y w) => x y upper lower _.
case: ifP => [/andP[x_nonzero y_nonzero]|zero_block lambda u v [_ _]].
  have [L R' X Y] := @homogeneous _ m n a _ _ x y (unit_vector m x) (unit_vector n y)
    (fun i _ => mulrC _ _) (fun j _ => mulrC _ _).
  split=> [i im|l ln||].
  - by rewrite L upper // !mul0r mulr0.
  - by rewrite R' lower // !mul0r mulr0.
  - by rewrite X unit_length.
  by rewrite Y unit_length.
have [//|//|_ _ -> ->] := @homogeneous _ m n a u v x y (times u x) (times v y).
move/negbT: zero_block; rewrite negb_and !nonzero_dot !negbK => /orP[]/eqP->; rewrite mulr0.
  by move/eqP; rewrite eq_sym oner_eq0.
by move=> _ /eqP; rewrite eq_sym oner_eq0.
Qed.

(** The corollary: the same three parts, for the symmetrised tensor. *)
Theorem corollary :
  [/\ forall lambda x y, is_M_eigenpair lambda x y ->
        is_B_eigenpair Bbar_A (lambda / ($c)) (join m (over x ($s)) (over y ($t))),
      forall mu w, is_B_eigenpair Bbar_A mu w -> mu != 0 ->
        is_M_eigenpair ($product * mu) (times ($s) (w_x w)) (times ($t) (w_y w))
    & forall w, is_B_eigenpair Bbar_A 0 w ->
        if nonzero m (w_x w) && nonzero n (w_y w)
        then is_M_eigenpair 0 (unit_vector m (w_x w)) (unit_vector n (w_y w))
        else forall lambda u v, ~ is_M_eigenpair lambda (times u (w_x w)) (times v (w_y w))].
Proof.
split=> [lambda x y /part_1/proposition_2_2 //|mu w /proposition_2_2|w /proposition_2_2].
  exact: part_2.
exact: part_3.
Qed.

(** Algorithm 1 discards just the solutions that give no M-eigenpair. *)
Theorem algorithm_1 mu w :
  is_B_eigenpair B_A mu w ->
  discarded m n mu w <-> forall lambda u v, ~ is_M_eigenpair lambda (times u (w_x w)) (times v (w_y w)).
Proof.
rewrite /discarded; have [-> /part_3|mu_nonzero /part_2/(_ mu_nonzero) pair] := eqVneq mu 0; last first.
  by split=> // /(_ _ _ _ pair).
case: ifP => _ /=; last by [].
move: (w_x w) (w_y w) => x y [left right x_unit y_unit]; split=> // none.
pose u := (Num.sqrt (dot m x x))^-1; pose v := (Num.sqrt (dot n y y))^-1; case: (none 0 u v).
have [i _|j _|L R' X Y] := @homogeneous _ m n a 1 1 (unit_vector m x) (unit_vector n y) (times u x) (times v y);
  try by rewrite mul1r /times mulrC.
split=> [i im|l ln||]; rewrite ?L ?R' ?X ?Y ?left ?right // ?x_unit ?y_unit; ring.
Qed.

End Theorem_2_3.

Print Assumptions equation_2_2.
Print Assumptions equation_2_3.
Print Assumptions equation_2_4.
Print Assumptions proposition_2_2.
Print Assumptions algorithm_1.
Print Assumptions part_1.
Print Assumptions part_2.
Print Assumptions part_3.
Print Assumptions corollary.
