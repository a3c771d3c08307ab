(** Theorem 2.3 of Du, Liu and Song, "M-Eigenpairs of Partially Symmetric Tensors: Exact Reformulation
    and Perturbation Bounds", for all m, n, alpha and beta, over any real closed field.

    Printed by: symeig prove theorem-2.3 --format coq. It needs MathComp's algebra and algebra-tactics.
    Read the definitions at the start and the statements at the end; Coq checks the rest. Indices start
    at 0. A vector or a tensor is a function of its indices, of which only those in range count. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ring.
Import Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * Definitions *)

Section Definitions.
Variables (R : fieldType) (m n : nat).

Definition vector := nat -> R.
Definition tensor := nat -> nat -> nat -> nat -> R.

Definition dot size (u v : vector) := \sum_(0 <= i < size) u i * v i.
Definition nonzero size (v : vector) := has (fun i => v i != 0) (iota 0 size).
Definition times c (v : vector) : vector := fun i => c * v i.
Definition over (v : vector) c : vector := fun i => v i / c.

(** w = (w_x, w_y), in blocks of the lengths m and n. *)
Definition join (x y : vector) : vector := fun t => if (t < m)%N then x t else y (t - m)%N.
Definition x_block (w : vector) : vector := fun i => w i.
Definition y_block (w : vector) : vector := fun j => w (j + m)%N.

(** Definition 1.1. *)
Definition partially_symmetric (a : tensor) :=
  forall i j k l, (i < m)%N -> (j < n)%N -> (k < m)%N -> (l < n)%N ->
  a i j k l = a k j i l /\ a i j k l = a i l k j.

(** Definition 1.2: A.yxy, Axyx. and the equations (1.1). *)
Definition A_yxy (a : tensor) (x y : vector) : vector := fun i =>
  \sum_(0 <= j < n) \sum_(0 <= k < m) \sum_(0 <= l < n) a i j k l * y j * x k * y l.
Definition Axyx_ (a : tensor) (x y : vector) : vector := fun l =>
  \sum_(0 <= i < m) \sum_(0 <= j < n) \sum_(0 <= k < m) a i j k l * x i * y j * x k.
Definition M_eigenpair (a : tensor) lambda (x y : vector) :=
  [/\ forall i, (i < m)%N -> A_yxy a x y i = lambda * x i,
      forall l, (l < n)%N -> Axyx_ a x y l = lambda * y l,
      dot m x x = 1 & dot n y y = 1].

(** The lifted tensor (2.1). *)
Definition lifted (a : tensor) : tensor := fun t1 t2 t3 t4 =>
  if [&& t1 < m, m <= t2, t3 < m & m <= t4]%N then a t1 (t2 - m)%N t3 (t4 - m)%N
  else if [&& m <= t1, t2 < m, m <= t3 & t4 < m]%N then a t2 (t3 - m)%N t4 (t1 - m)%N
  else 0.

(** The symmetrised tensor (2.3). *)
Definition symmetrized (b : tensor) : tensor := fun t1 t2 t3 t4 =>
  ($terms) / $divisor.

(** These three exchanges generate all orders of the indices. *)
Definition symmetric (b : tensor) :=
  forall t1 t2 t3 t4, (t1 < m + n)%N -> (t2 < m + n)%N -> (t3 < m + n)%N -> (t4 < m + n)%N ->
  [/\ b t1 t2 t3 t4 = b t2 t1 t3 t4, b t1 t2 t3 t4 = b t1 t3 t2 t4 & b t1 t2 t3 t4 = b t1 t2 t4 t3].

(** The mode-1 product T w^3, and the form T w^4. *)
Definition cubed (b : tensor) (w : vector) : vector := fun t1 =>
  \sum_(0 <= t2 < m + n) \sum_(0 <= t3 < m + n) \sum_(0 <= t4 < m + n)
    b t1 t2 t3 t4 * w t2 * w t3 * w t4.
Definition quartic (b : tensor) (w : vector) := dot (m + n) w (cubed b w).

(** The product of the matrix B = diag(p I_m, q I_n) with w. *)
Definition B (alpha beta : R) (w : vector) : vector := fun t =>
  (if (t < m)%N then $p else $q) * w t.

(** A mode-1 B-eigenpair. The last equation implies that w is not zero. *)
Definition B_eigenpair alpha beta (b : tensor) mu (w : vector) :=
  (forall t, (t < m + n)%N -> cubed b w t = mu * B alpha beta w t)
  /\ dot (m + n) w (B alpha beta w) = 1.

(** The solutions that Algorithm 1 discards. *)
Definition discarded (mu : R) (w : vector) :=
  (mu == 0) && ~~ (nonzero m (x_block w) && nonzero n (y_block w)).

End Definitions.

Definition unit_vector (R : rcfType) size (v : vector R) := over v (Num.sqrt (dot size v v)).

Ltac algebra := by field; rewrite ?pnatr_eq0 ?gt_eqF.
$held