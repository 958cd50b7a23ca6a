Require Import Bool ZArith Zwf Reals Lia Lra.
Unset Lia Cache. Unset Nia Cache. Unset Nra Cache.
Open Scope Z_scope.

(* ==== Notation that the statement may use ==== *)

(* If P then a else b, for a condition that can be decided. *)
Class Decision (P : Prop) := decide : {P} + {~ P}.
Definition ite {A : Type} (P : Prop) {d : Decision P} (a b : A) : A := if d then a else b.
Notation "'If' P 'then' a 'else' b" := (ite P a b) (at level 200, right associativity).
Definition bool_of (P : Prop) {d : Decision P} : bool := If P then true else false.

(* Division of integers that leaves a remainder of 0 or more. *)
Definition quotient (a b : Z) : Z := Z.sgn b * (a / Z.abs b).
Definition remainder (a b : Z) : Z := a mod Z.abs b.

(* ==== Tools of the proofs. Coq checks them, so they need no reading. ==== *)

Definition decide'not P (p : Decision P) : Decision (~ P).
Proof. destruct p; [right | left]; tauto. Qed.
Definition decide'and P Q (p : Decision P) (q : Decision Q) : Decision (P /\ Q).
Proof. destruct p, q; (left; tauto) || (right; tauto). Qed.
Definition decide'or P Q (p : Decision P) (q : Decision Q) : Decision (P \/ Q).
Proof. destruct p, q; (left; tauto) || (right; tauto). Qed.
Definition decide'implies (P Q : Prop) (p : Decision P) (q : Decision Q) : Decision (P -> Q).
Proof. destruct p, q; (left; tauto) || (right; tauto). Qed.
Definition decide'iff P Q (p : Decision P) (q : Decision Q) : Decision (P <-> Q).
Proof. destruct p, q; (left; tauto) || (right; tauto). Qed.
Definition decide'real (a b : R) : Decision (a = b).
Proof. destruct (total_order_T a b) as [[|]|]; [right | left | right]; lra. Qed.

(* By the shape of a formula alone, so that equal formulas are decided alike. *)
Ltac decision' := lazymatch goal with
  | |- Decision True => exact (left I)
  | |- Decision False => exact (right (fun absurd : False => absurd))
  | |- Decision (~ ?P) => refine (decide'not P _)
  | |- Decision (?P /\ ?Q) => refine (decide'and P Q _ _)
  | |- Decision (?P \/ ?Q) => refine (decide'or P Q _ _)
  | |- Decision (?P <-> ?Q) => refine (decide'iff P Q _ _)
  | |- Decision (?P -> ?Q) => refine (decide'implies P Q _ _)
  | |- Decision (@eq bool ?a ?b) => exact (bool_dec a b)
  | |- Decision (@eq Z ?a ?b) => exact (Z.eq_dec a b)
  | |- Decision (?a <= ?b) => exact (Z_le_dec a b)
  | |- Decision (?a < ?b) => exact (Z_lt_dec a b)
  | |- Decision (@eq R ?a ?b) => exact (decide'real a b)
  | |- Decision (?a <= ?b)%R => exact (Rle_dec a b)
  | |- Decision (?a < ?b)%R => exact (Rlt_dec a b)
  end.
#[local] Hint Extern 0 (Decision _) => decision' : typeclass_instances.

Lemma by'contradiction P {d : Decision P} : (~ P -> False) -> P.
Proof. destruct d; tauto. Qed.
Lemma cases' (P : Prop) : (P -> False) -> (~ P -> False) -> False. Proof. tauto. Qed.
Lemma known' (P : Prop) : P -> ~ P -> False. Proof. tauto. Qed.

Section Connectives'.
Variables P Q : Prop.
Lemma true'1 : ~ True -> False. Proof. tauto. Qed.
Lemma false'1 : False -> False. Proof. tauto. Qed.
Lemma not'1 : ~ P -> P -> False. Proof. tauto. Qed.
Lemma not'2 : ~ ~ P -> ~ P -> False. Proof. tauto. Qed.
Lemma and'1 : P /\ Q -> ~ P -> False. Proof. tauto. Qed.
Lemma and'2 : P /\ Q -> ~ Q -> False. Proof. tauto. Qed.
Lemma and'3 : ~ (P /\ Q) -> P -> Q -> False. Proof. tauto. Qed.
Lemma or'1 : ~ (P \/ Q) -> P -> False. Proof. tauto. Qed.
Lemma or'2 : ~ (P \/ Q) -> Q -> False. Proof. tauto. Qed.
Lemma or'3 : P \/ Q -> ~ P -> ~ Q -> False. Proof. tauto. Qed.
Lemma implies'1 : ~ (P -> Q) -> ~ P -> False. Proof. tauto. Qed.
Lemma implies'2 : ~ (P -> Q) -> Q -> False. Proof. tauto. Qed.
Lemma implies'3 : (P -> Q) -> P -> ~ Q -> False. Proof. tauto. Qed.
Lemma iff'1 : (P <-> Q) -> P -> ~ Q -> False. Proof. tauto. Qed.
Lemma iff'2 : (P <-> Q) -> ~ P -> Q -> False. Proof. tauto. Qed.
Lemma iff'3 : ~ (P <-> Q) -> P -> Q -> False. Proof. tauto. Qed.
Lemma iff'4 : ~ (P <-> Q) -> ~ P -> ~ Q -> False. Proof. tauto. Qed.
End Connectives'.

Lemma same'truth (a b : bool) : a = b -> (a = true <-> b = true).
Proof. intros ->; tauto. Qed.
Lemma meaning'if {A} P {d : Decision P} (a b : A) :
  (P -> (If P then a else b) = a) /\ (~ P -> (If P then a else b) = b).
Proof. destruct d; simpl; tauto. Qed.
Lemma meaning'if_bool P {d : Decision P} (a b : bool) :
  (P -> ((If P then a else b) = true <-> a = true))
  /\ (~ P -> ((If P then a else b) = true <-> b = true)).
Proof. destruct d; simpl; tauto. Qed.
Lemma meaning'truth P {d : Decision P} : bool_of P = true <-> P.
Proof. destruct d; cbv; intuition discriminate. Qed.
Lemma meaning'ratio (a b : R) : (b <> 0 -> b * (a / b) = a)%R.
Proof. intro; field; assumption. Qed.
Lemma meaning'division a b : b <> 0 -> a = b * quotient a b + remainder a b
  /\ 0 <= remainder a b /\ (remainder a b < b \/ remainder a b + b < 0).
Proof.
  intro; unfold quotient, remainder.
  rewrite Z.mul_assoc, Z.sgn_abs, <- Z.div_mod by lia.
  pose proof (Z.mod_pos_bound a (Z.abs b)); lia.
Qed.

(* A function that recurs on as many steps as k has units keeps the equation of its recursion. *)
Lemma recursion' {A} (f : nat -> A) k :
  f (Z.to_nat k) = (If k <= 0 then f O else f (Datatypes.S (Z.to_nat (k - 1)))).
Proof. unfold ite; destruct (Z_le_dec k 0); f_equal; lia. Qed.

Lemma below' a b : a < b -> (IZR a + 1 <= IZR b)%R.
Proof. intro; rewrite <- plus_IZR; apply IZR_le; lia. Qed.
Lemma apart' a b : a <> b -> (IZR a + 1 <= IZR b \/ IZR b + 1 <= IZR a)%R.
Proof. intro; destruct (Z_lt_dec a b); [left | right]; apply below'; lia. Qed.

Ltac integers' := first [lia | subst; nia].
(* Every fact on integers becomes one on reals, and linear arithmetic ends it if it can. *)
Ltac reals' :=
  repeat match goal with
  | H : ~ _ <= _ |- _ => apply Z.nle_gt in H
  | H : ~ _ < _ |- _ => apply Z.nlt_ge in H
  | H : ~ @eq Z _ _ |- _ => apply apart' in H
  | H : _ < _ |- _ => apply below' in H
  | H : _ <= _ |- _ => apply IZR_le in H
  | H : @eq Z _ _ |- _ => apply (f_equal IZR) in H
  | H : context [IZR (?a + ?b)] |- _ => rewrite (plus_IZR a b) in H
  | H : context [IZR (?a - ?b)] |- _ => rewrite (minus_IZR a b) in H
  | H : context [IZR (?a * ?b)] |- _ => rewrite (mult_IZR a b) in H
  | H : context [IZR (- ?a)] |- _ => rewrite (opp_IZR a) in H
  end;
  first [lra | nra | subst; nra].
Ltac congruent' :=
  repeat match goal with H : _ <-> _ |- _ => apply eq_true_iff_eq in H end; subst; reflexivity.
