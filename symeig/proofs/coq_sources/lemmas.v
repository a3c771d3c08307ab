(** * Lemmas *)

Ltac termwise := apply: eq_big_nat => ? /andP[_ ?].

Section Lemmas.
Variables (R : rcfType) (m n : nat) (a : tensor R).
Hypothesis a_symmetric : partially_symmetric m n a.
Implicit Types (v w x y : vector R) (f g : tensor R).
Local Notation b := (lifted m a).

Lemma in_y j : (j + m < m)%N = false.
Proof. by rewrite ltnNge leq_addl. Qed.

Lemma sum_blocks (F : nat -> R) :
  \sum_(0 <= t < m + n) F t = \sum_(0 <= i < m) F i + \sum_(0 <= j < n) F (j + m)%N.
Proof. by rewrite (@big_cat_nat _ _ _ m) ?leq_addr //= -{2}[m]add0n big_addn addKn. Qed.

Lemma sum_x (F : nat -> R) :
  (forall j, F (j + m)%N = 0) -> \sum_(0 <= t < m + n) F t = \sum_(0 <= i < m) F i.
Proof. by move=> F0; rewrite sum_blocks [X in _ + X]big1 ?addr0. Qed.

Lemma sum_y (F : nat -> R) :
  (forall i, (i < m)%N -> F i = 0) -> \sum_(0 <= t < m + n) F t = \sum_(0 <= j < n) F (j + m)%N.
Proof. by move=> F0; rewrite sum_blocks big_nat big1 ?add0r. Qed.

Lemma by_blocks (P : nat -> Prop) :
  (forall i, (i < m)%N -> P i) -> (forall j, (j < n)%N -> P (j + m)%N) -> forall t, (t < m + n)%N -> P t.
Proof.
move=> Px Py t t_in; case: (ltnP t m) => [/Px //|mt].
by rewrite -(subnK mt); apply: Py; rewrite ltn_subLR.
Qed.

Lemma y_index j : (j < n)%N -> (j + m < m + n)%N.
Proof. by rewrite addnC ltn_add2l. Qed.

Ltac entry :=
  rewrite /lifted ![(m <= _)%N]leqNgt ?in_y ?addnK;
  repeat match goal with H : is_true (_ < m)%N |- _ => rewrite H end;
  rewrite /= ?andbF ?mul0r //.
Ltac vanishing := move=> *; do ?[apply: big1 => ? _]; by entry.

Lemma cubed_x w i : (i < m)%N -> cubed m n b w i = A_yxy m n a (x_block w) (y_block m w) i.
Proof.
move=> im; rewrite /cubed sum_y; last by vanishing.
termwise; rewrite sum_x; last by vanishing.
termwise; rewrite sum_y; last by vanishing.
by termwise; entry.
Qed.

Lemma cubed_y w l : cubed m n b w (l + m)%N = Axyx_ m n a (x_block w) (y_block m w) l.
Proof.
rewrite /cubed sum_x; last by vanishing.
termwise; rewrite sum_y; last by vanishing.
termwise; rewrite sum_x; last by vanishing.
by termwise; entry.
Qed.

(** The entries of (2.1) have the symmetries of a square. *)
Lemma square t1 t2 t3 t4 : (t1 < m + n)%N -> (t2 < m + n)%N -> (t3 < m + n)%N -> (t4 < m + n)%N ->
  b t2 t3 t4 t1 = b t1 t2 t3 t4 /\ b t3 t2 t1 t4 = b t1 t2 t3 t4.
Proof.
have left i j k l := fun im jn km ln => proj1 (@a_symmetric i j k l im jn km ln).
have right i j k l := fun im jn km ln => proj2 (@a_symmetric i j k l im jn km ln).
move=> in1 in2 in3 in4.
elim/by_blocks: t1 / in1 => ? ?; elim/by_blocks: t2 / in2 => ? ?;
elim/by_blocks: t3 / in3 => ? ?; elim/by_blocks: t4 / in4 => ? ?; entry.
  by split; rewrite left // right // right.
by rewrite right.
Qed.

Lemma orbit t1 t2 t3 t4 : (t1 < m + n)%N -> (t2 < m + n)%N -> (t3 < m + n)%N -> (t4 < m + n)%N ->
  let e := b t1 t2 t3 t4 in
  (b t2 t3 t4 t1 = e) * (b t3 t4 t1 t2 = e) * (b t4 t1 t2 t3 = e) * (b t3 t2 t1 t4 = e)
  * (b t2 t1 t4 t3 = e) * (b t1 t4 t3 t2 = e) * (b t4 t3 t2 t1 = e).
Proof.
move=> in1 in2 in3 in4 /=.
have [turn1 flip] := square in1 in2 in3 in4; have [turn2 flip1] := square in2 in3 in4 in1.
have [turn3 flip2] := square in3 in4 in1 in2; have [_ flip3] := square in4 in1 in2 in3.
by do !split; congruence.
Qed.

(** So each of the 24 orders of four indices gives one of three entries. *)
Ltac three_entries in1 in2 in3 in4 :=
  rewrite /symmetrized ?(orbit in1 in2 in3 in4) ?(orbit in1 in3 in2 in4) ?(orbit in1 in2 in4 in3).

Lemma symmetrized_is_symmetric : symmetric m n (symmetrized b).
Proof. by move=> t1 t2 t3 t4 in1 in2 in3 in4; split; three_entries in1 in2 in3 in4; algebra. Qed.

Lemma same_cubed w t1 : (t1 < m + n)%N -> cubed m n b w t1 = cubed m n (symmetrized b) w t1.
Proof.
move=> in1; pose C f := cubed m n f w t1.
have swap23 : C (fun t1 t2 t3 t4 => b t1 t3 t2 t4) = C b.
  by rewrite /C /cubed exchange_big; do 3 termwise; ring.
have swap34 : C (fun t1 t2 t3 t4 => b t1 t2 t4 t3) = C b.
  by rewrite /C /cubed; termwise; rewrite exchange_big; do 2 termwise; ring.
have mean : C b = (C b + C b + C b) / 3 by algebra.
rewrite -/(C b) mean -{2}swap23 -[X in _ + X]swap34 /C /cubed.
rewrite -!big_split mulr_suml; apply: eq_big_nat => t2 /andP[_ in2] /=.
rewrite -!big_split mulr_suml; apply: eq_big_nat => t3 /andP[_ in3] /=.
rewrite -!big_split mulr_suml; apply: eq_big_nat => t4 /andP[_ in4] /=.
by three_entries in1 in2 in3 in4; algebra.
Qed.

(** The contractions at multiples of two vectors. *)
Lemma homogeneous s t x y x' y' :
  (forall i, (i < m)%N -> x' i = s * x i) -> (forall j, (j < n)%N -> y' j = t * y j) ->
  [/\ forall i, A_yxy m n a x' y' i = s * t^+2 * A_yxy m n a x y i,
      forall l, Axyx_ m n a x' y' l = s^+2 * t * Axyx_ m n a x y l,
      dot m x' x' = s^+2 * dot m x x & dot n y' y' = t^+2 * dot n y y].
Proof.
move=> sx ty; rewrite /A_yxy /Axyx_ /dot.
by split=> *; do ![rewrite mulr_sumr; termwise]; rewrite ?sx // ?ty //; ring.
Qed.

(** Both contractions give the one form Axyxy. *)
Lemma one_form x y : dot m x (A_yxy m n a x y) = dot n y (Axyx_ m n a x y).
Proof.
rewrite /dot /A_yxy /Axyx_; under [RHS]eq_bigr do rewrite mulr_sumr.
rewrite [RHS]exchange_big; termwise; rewrite mulr_sumr; under [RHS]eq_bigr do rewrite mulr_sumr.
rewrite [RHS]exchange_big; termwise; rewrite mulr_sumr; under [RHS]eq_bigr do rewrite mulr_sumr.
by rewrite [RHS]exchange_big; termwise; rewrite mulr_sumr; termwise; ring.
Qed.

Lemma dot_parallel size c v v' :
  (forall i, (i < size)%N -> v' i = c * v i) -> dot size v v' = c * dot size v v.
Proof. by move=> cv; rewrite /dot mulr_sumr; termwise; rewrite cv //; ring. Qed.

Lemma nonzero_dot size v : nonzero size v = (dot size v v != 0).
Proof.
rewrite /dot psumr_eq0 => [|i _]; last by rewrite -expr2 sqr_ge0.
by rewrite -has_predC /index_iota subn0; apply: eq_has => i /=; rewrite mulf_eq0 orbb.
Qed.

Lemma unit_length size v : nonzero size v -> (Num.sqrt (dot size v v))^-1 ^+ 2 * dot size v v = 1.
Proof.
rewrite nonzero_dot exprVn sqr_sqrtr => [/mulVf //|].
by apply: sumr_ge0 => i _; rewrite -expr2 sqr_ge0.
Qed.

Variables alpha beta : R.

(** The lifted equations, block by block. *)
Lemma in_blocks mu w : let x := x_block w in let y := y_block m w in
  B_eigenpair m n alpha beta b mu w <->
  [/\ forall i, (i < m)%N -> A_yxy m n a x y i = mu * ($p) * x i,
      forall l, (l < n)%N -> Axyx_ m n a x y l = mu * ($q) * y l
    & ($p) * dot m x x + ($q) * dot n y y = 1].
Proof.
move=> x y; rewrite /B_eigenpair.
have -> : dot (m + n) w (B m alpha beta w) = ($p) * dot m x x + ($q) * dot n y y.
  rewrite /dot sum_blocks !mulr_sumr /B; congr (_ + _); apply: eq_big_nat => i /andP[_ i_in].
    by rewrite i_in mulrCA.
  by rewrite in_y mulrCA.
split=> [[rows length]|[upper lower length]]; split=> //.
- by move=> i im; rewrite -cubed_x // rows ?ltn_addr // /B im [LHS]mulrA.
- by move=> l ln; rewrite -cubed_y rows ?y_index // /B in_y [LHS]mulrA.
apply: by_blocks => [i im|l ln]; first by rewrite cubed_x // upper // /B im [RHS]mulrA.
by rewrite cubed_y lower // /B in_y [RHS]mulrA.
Qed.

End Lemmas.
