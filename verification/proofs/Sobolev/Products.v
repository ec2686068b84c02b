(** Products of functions, through their coefficients.

    Main results: [times] is bilinear and commutative on L² ([times_comm]); [times_bound], the
    product estimates for all real orders; [times_symmetric], by which multiplication by a function
    is a symmetric operator. *)

From Qlw Require Export Sobolev.Convolution Sobolev.Projection.
Local Open Scope coefs_scope.

(** The matrix of multiplication by v. *)
Definition product_matrix (v : Coefs) (j k : Z) : R :=
  (v (j - k)%Z + v (k - j)%Z + v (j + k)%Z - v (- j - k)%Z) / 2.

Lemma product_matrix_symmetric v j k : product_matrix v j k = product_matrix v k j.
Proof.
  unfold product_matrix. rewrite (Z.add_comm k j).
  replace (- k - j)%Z with (- j - k)%Z by lia. lra.
Qed.

Lemma times_matrix u v j : times u v j = total (fun k => u k * product_matrix v j k).
Proof. apply total_ext. intros k. unfold product_matrix. lra. Qed.

Definition four_convolutions (u v : Coefs) : Coefs :=
  / 2 *' (convolution u v +' convolution u (reflected v)
          +' reflected (convolution u (reflected v)) -' reflected (convolution u v)).

Lemma is_total_four_convolutions u v j :
  in_H 0 u -> in_H 0 v -> is_total (fun k => u k * product_matrix v j k) (four_convolutions u v j).
Proof.
  intros Hu Hv. eapply is_total_ext.
  2: apply is_total_scal, is_total_minus; [apply is_total_plus; [apply is_total_plus|]|];
       apply is_total_convolution; auto using in_H_reflected.
  intros k. unfold product_matrix, reflected.
  replace (- (j - k))%Z with (k - j)%Z by lia. replace (- (- j - k))%Z with (j + k)%Z by lia. lra.
Qed.

Lemma times_convolutions u v : in_H 0 u -> in_H 0 v -> times u v = four_convolutions u v.
Proof.
  intros Hu Hv. extensionality j. rewrite times_matrix.
  now apply is_total_unique, is_total_four_convolutions.
Qed.

Lemma is_total_times u v j :
  in_H 0 u -> in_H 0 v -> is_total (fun k => u k * product_matrix v j k) (times u v j).
Proof. intros Hu Hv. rewrite times_convolutions by easy. now apply is_total_four_convolutions. Qed.

(** * Algebra *)

Theorem times_comm u v : in_H 0 u -> in_H 0 v -> times u v = times v u.
Proof.
  intros Hu Hv. rewrite !times_convolutions by easy. extensionality j.
  unfold four_convolutions. in_mode. unfold reflected at 2 4 6 8.
  rewrite !(convolution_comm u) by auto using in_H_reflected.
  rewrite !convolution_reflected, Z.opp_involutive. ring.
Qed.

Lemma times_add_l u v w :
  in_H 0 u -> in_H 0 v -> in_H 0 w -> times (u +' v) w = times u w +' times v w.
Proof.
  intros Hu Hv Hw. extensionality j. rewrite times_matrix. apply is_total_unique.
  eapply is_total_ext; [|apply is_total_plus; now apply is_total_times]. intros k. in_mode. ring.
Qed.

Lemma times_sub_l u v w :
  in_H 0 u -> in_H 0 v -> in_H 0 w -> times (u -' v) w = times u w -' times v w.
Proof.
  intros Hu Hv Hw. extensionality j. rewrite times_matrix. apply is_total_unique.
  eapply is_total_ext; [|apply is_total_minus; now apply is_total_times]. intros k. in_mode. ring.
Qed.

Lemma times_scale_l r u v : in_H 0 u -> in_H 0 v -> times (r *' u) v = r *' times u v.
Proof.
  intros Hu Hv. extensionality j. rewrite times_matrix. apply is_total_unique.
  eapply is_total_ext; [|now apply is_total_scal, is_total_times]. intros k. in_mode. ring.
Qed.

Lemma times_add_r u v w :
  in_H 0 u -> in_H 0 v -> in_H 0 w -> times u (v +' w) = times u v +' times u w.
Proof. intros Hu Hv Hw. rewrite !(times_comm u); auto using in_H_add, times_add_l. Qed.

Lemma times_sub_r u v w :
  in_H 0 u -> in_H 0 v -> in_H 0 w -> times u (v -' w) = times u v -' times u w.
Proof. intros Hu Hv Hw. rewrite !(times_comm u); auto using in_H_sub, times_sub_l. Qed.

Lemma times_scale_r r u v : in_H 0 u -> in_H 0 v -> times u (r *' v) = r *' times u v.
Proof. intros Hu Hv. rewrite !(times_comm u); auto using in_H_scale, times_scale_l. Qed.

(** * Estimates *)

Theorem times_bound_explicit s sigma a v A V :
  0 <= s <= sigma -> 1 / 2 < sigma -> H_le sigma a A -> H_le s v V ->
  H_le s (times a v) (2 * convolution_constant s sigma * A * V).
Proof.
  intros Hs Hsigma Ha Hv.
  rewrite times_convolutions by (eapply in_H_lower, in_H_of_le; try eassumption; lra).
  assert (Hplain := convolution_bound s sigma Hs Hsigma a v A V Ha Hv).
  assert (Hreflected := convolution_bound s sigma Hs Hsigma a _ A V Ha (H_le_reflect _ _ _ Hv)).
  eapply H_le_weaken.
  - apply H_le_scale_pos; [lra|]. apply H_le_sub; [apply H_le_add; [apply H_le_add|]|].
    + exact Hplain.
    + exact Hreflected.
    + apply H_le_reflect, Hreflected.
    + apply H_le_reflect, Hplain.
  - lra.
Qed.

Theorem times_bound s sigma :
  0 <= s <= sigma -> 1 / 2 < sigma ->
  exists C, 0 <= C /\
    forall a v A V, H_le sigma a A -> H_le s v V -> H_le s (times a v) (C * A * V).
Proof.
  intros Hs Hsigma. exists (2 * convolution_constant s sigma). split.
  - apply Rmult_le_pos; [lra|apply sqrt_pos].
  - intros a v A V. now apply times_bound_explicit.
Qed.

Lemma in_H_times s sigma a v :
  0 <= s <= sigma -> 1 / 2 < sigma -> in_H sigma a -> in_H s v -> in_H s (times a v).
Proof.
  intros Hs Hsigma [A Ha] [V Hv]. eexists. now apply (times_bound_explicit s sigma a v A V).
Qed.

Lemma in_L2_times a v : in_H 1 a -> in_H 0 v -> in_H 0 (times a v).
Proof. apply in_H_times; lra. Qed.

(** * Symmetry *)

Lemma times_project_l K u v j :
  times (project K u) v j = sum_modes K (fun k => u k * product_matrix v j k).
Proof.
  rewrite times_matrix. erewrite is_total_unique.
  2: apply (is_total_finite K); intros k Hk; rewrite project_outside by exact Hk; ring.
  apply sum_modes_ext_in. intros k Hk. now rewrite project_inside.
Qed.

Lemma in_V_times K L u v : in_V K u -> in_V L v -> in_V (K + L) (times u v).
Proof.
  intros <- Hv. rewrite in_V_iff in *. intros j Hj.
  rewrite times_project_l, <- (sum_modes_zero K). apply sum_modes_ext_in. intros k Hk.
  unfold product_matrix. rewrite !Hv by lia. lra.
Qed.

Lemma times_symmetric_polynomial K a v w :
  in_H 0 a -> in_H 0 w -> inner 0 (project K v) (times a w) = inner 0 (times a (project K v)) w.
Proof.
  intros Ha Hw. rewrite !(times_comm a), inner_project_sum by auto using in_H_project.
  symmetry. apply is_total_unique. eapply is_total_ext.
  2: apply is_total_sum_modes; intros j; now apply is_total_scal, is_total_scal, is_total_times.
  intros k. cbv beta. rewrite times_project_l, weight_0, Rmult_1_l, Rmult_comm, <- sum_modes_scal.
  apply sum_modes_ext. intros j. rewrite weight_0, product_matrix_symmetric. ring.
Qed.

Lemma inner_times_continuous a v w :
  in_H 1 a -> in_H 0 v -> in_H 0 w ->
  is_lim_seq (fun K => inner 0 w (times a (v -' project K v))) 0.
Proof.
  intros [A Ha] Hv [W Hw]. destruct (times_bound 0 1) as (C & _ & Htimes); try lra.
  apply is_lim_seq_abs_0, is_lim_seq_le_le with
    (fun _ => 0) (fun K => W * (C * A * H_norm 0 (v -' project K v))).
  - intros K. split; [apply Rabs_pos|]. auto using inner_le, H_le_norm, in_H_project_error.
  - apply is_lim_seq_const.
  - replace (Finite 0) with (Finite (W * (C * A * 0))) by (f_equal; ring).
    auto using is_lim_seq_mult', is_lim_seq_const, project_converges.
Qed.

Theorem times_symmetric a v w :
  in_H 1 a -> in_H 0 v -> in_H 0 w -> inner 0 v (times a w) = inner 0 (times a v) w.
Proof.
  intros Ha Hv Hw. assert (Ha0 : in_H 0 a) by (apply (in_H_lower 0 1); [lra|exact Ha]).
  apply is_total_unique. rewrite <- (Rminus_0_r (inner 0 _ w)).
  eapply is_lim_seq_ext.
  2: apply is_lim_seq_minus'; [apply is_lim_seq_const|now apply (inner_times_continuous a v w)].
  intros K. cbv beta. rewrite <- inner_project_sum, times_symmetric_polynomial by easy.
  rewrite times_sub_r, inner_sub_r, !(inner_comm 0 w) by auto using in_H_project, in_L2_times.
  ring.
Qed.
