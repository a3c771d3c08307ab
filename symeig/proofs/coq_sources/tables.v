(** * The definitions above, held against the package

    Each list on the right of an equation is what symeig.lift returned, at a small shape, for a tensor
    with a different number in each orbit of its entries. *)

Definition listed (R : fieldType) size (v : vector R) := map v (iota 0 size).
Definition entries (R : fieldType) size (b : tensor R) :=
  let range := iota 0 size in
  flatten [seq [seq b t1 t2 t3 t4 | t3 <- range, t4 <- range] | t1 <- range, t2 <- range].
Definition system (R : fieldType) m n (alpha beta : R) b mu w :=
  rcons (listed (m + n) (fun t => cubed m n b w t - mu * B m alpha beta w t))
    (dot (m + n) w (B m alpha beta w) - 1).

Ltac by_computing := by apply/eqP; vm_compute.
Ltac by_components :=
  rewrite /system /cubed /unit_vector /dot ?unlock;
  cbv [listed B join over times x_block y_block lifted reducebig applybig comp foldr map rcons
       index_iota iota nth eq_op Equality.op Equality.class
       nat_eqType nat_eqMixin eqn andb leq subn subn_rec Nat.sub addn addn_rec Nat.add];
  do !congr (_ :: _); by [congr (_ / Num.sqrt _); ring | algebra].
