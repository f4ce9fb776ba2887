(* Written by thornx for Isabelle2022, and not run through it. Each sorry is a gap to fill. *)

theory Mobile_Claims
  imports
    "Network_Equivalences.Network_Equivalences-Communication"
begin

no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)

section \<open>Processes\<close>

abbreviation echo :: "chan family \<Rightarrow> val family \<Rightarrow> process family" where
  "echo a m \<equiv>
    a \<triangleright>\<^sup>\<infinity> r :: val. \<nu> t :: chan. (
      \<box> t \<triangleleft> \<box> r \<parallel>
      \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
    )"

abbreviation chain :: "chan family \<Rightarrow> process family" where
  "chain a \<equiv>
    a \<triangleright> next' :: val. \<nu> link :: chan. (
      \<box> (decode next' :: chan) \<triangleleft> \<box> (encode link) \<parallel>
      \<box> link \<triangleleft> (encode \<circ> a)
    )"

section \<open>Claims\<close>

lemma echoes:
  fixes a :: "chan family" and m :: "val family"
  shows "
    echo a m
    \<approx>\<^sub>s
    a \<triangleright>\<^sup>\<infinity> r :: val. \<box> (decode r :: chan) \<triangleleft> m"
  (*
    thornx: proved (up to context).
    The relation, up to strong bisimilarity and context:
    Pair 1: (a ?* r. new t. (t ! r | t ? q. q ! m), a ?* r. r ! m)
    - a ? f1 on the left is answered by a ? f1; beside a common context that leaves pair 1, pair 2.
    - a ? f1 on the right is answered by a ? f1, tau; beside a common context that leaves pair 1.
    Pair 2: (new t. (t ! f1 | t ? q. q ! m), f1 ! m)
    - tau on the left is answered by no move; the targets are alike.
    - f1 ! m on the right is answered by tau, f1 ! m; the targets are alike.
  *)
unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
proof (coinduction rule: synchronous.mixed.up_to_rule [where \<F> =
  "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
  case (forward_simulation \<alpha> S)
  then obtain n and X where
    "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
  and
    "S =
      post_receive n X (
        \<lambda>r :: val.
          \<nu> t :: chan. (
            \<box> t \<triangleleft> \<box> r \<parallel>
            \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
          )
      ) \<parallel>
      (
        a \<triangleright>\<^sup>\<infinity> r :: val. \<nu> t :: chan. (
          \<box> t \<triangleleft> \<box> r \<parallel>
          \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
        )
      ) \<guillemotleft> suffix n"
    using transition_from_repeated_receive
    sorry
  then show ?case
    sorry
next
  case (backward_simulation \<alpha> S)
  then obtain n and X where
    "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
  and
    "S =
      post_receive n X (\<lambda>r :: val. \<box> (decode r :: chan) \<triangleleft> m) \<parallel>
      (a \<triangleright>\<^sup>\<infinity> r :: val. \<box> (decode r :: chan) \<triangleleft> m)
        \<guillemotleft> suffix n"
    using transition_from_repeated_receive
    sorry
  then show ?case
    sorry
qed respectful

lemma extrusion:
  fixes a :: "chan family" and m :: "val family"
  shows "
    \<not> (
      \<nu> b :: chan. (a \<triangleleft> \<box> (encode b) \<parallel> \<box> b \<triangleleft> m)
      \<approx>\<^sub>s
      \<nu> b :: chan. a \<triangleleft> \<box> (encode b)
    )"
  (*
    thornx: proved.
    Witness: only the left side has the trace a ! f1, f1 ! m.
    - The left side does a ! f1, reaching f1 ! m; the other can follow, reaching 0.
    - The left side does f1 ! m, reaching 0; the other cannot follow.
  *)
  sorry

lemma inside:
  fixes m :: "val family" and got :: "chan family"
  shows "
    \<nu> c :: chan. (
      \<box> c \<triangleright> r :: val. \<box> (decode r :: chan) \<triangleleft> m \<parallel>
      \<nu> r :: chan. (
        \<box> c \<triangleleft> \<box> (encode r) \<parallel>
        \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x
      )
    )
    \<approx>\<^sub>s
    got \<triangleleft> m"
  (*
    thornx: proved (up to context).
    The relation, up to strong bisimilarity and context:
    Pair 1: (new r c. (c ? r'. r' ! m | c ! r | r ? x. got ! x), got ! m)
    - tau on the left is answered by no move; beside a common context that leaves pair 2.
    - got ! m on the right is answered by tau, tau, got ! m; the targets are alike.
    Pair 2: (new r. (r ? x. got ! x | r ! m), got ! m)
    - tau on the left is answered by no move; the targets are alike.
    - got ! m on the right is answered by tau, got ! m; the targets are alike.
  *)
unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
proof (coinduction rule: synchronous.mixed.up_to_rule [where \<F> =
  "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (scope_opening i n X A)
    then show ?thesis
      sorry
  next
    case (new_channel_io \<eta> A n X \<Q>)
    then show ?thesis
      sorry
  next
    case (new_channel_communication \<Q>)
    then show ?thesis
      sorry
  qed
next
  case (backward_simulation \<alpha> S)
  then have "\<alpha> = got \<triangleleft>\<^bsub>0\<^esub> m" and "S = \<zero>"
    sorry
  then show ?case
    sorry
qed respectful

(*
  Upstream, a condition on a received value or on a restricted channel can give a family whose shape
  varies with the environment. Such a family has no transitions, so what thornx finds for concrete
  values may not carry over to this lemma.
*)
lemma same:
  fixes a :: "chan family" and m :: "val"
  shows "
    \<not> (
      a \<triangleright> x :: val. a \<triangleright> y :: val.
        (x = y) ? \<box> (decode x :: chan) \<triangleleft> \<box> m
      \<sim>\<^sub>s
      a \<triangleright> x :: val. a \<triangleright> y :: val.
        \<box> (decode x :: chan) \<triangleleft> \<box> m
    )"
  (*
    thornx: proved.
    Witness: only the right side has the trace a ? f1, a ? f2, f1 ! m.
    - The right side does a ? f1, reaching a ? y. f1 ! m; the other can follow, reaching a ? y. if
      f1 = y then f1 ! m.
    - The right side does a ? f2, reaching f1 ! m; the other can follow, reaching 0.
    - The right side does f1 ! m, reaching 0; the other cannot follow.
  *)
  sorry

lemma endless:
  fixes m :: "val family" and a :: "chan family"
  shows "
    \<not> (
      \<nu> g :: chan. (
        \<box> g \<triangleleft> m \<parallel>
        \<box> g \<triangleright>\<^sup>\<infinity> x :: val. \<nu> t :: chan. (
          a \<triangleleft> \<box> (encode t) \<parallel> \<box> g \<triangleleft> \<box> x
        )
      )
      \<approx>\<^sub>s
      \<nu> t :: chan. a \<triangleleft> \<box> (encode t)
    )"
  (*
    thornx: proved.
    Witness: only the left side has the trace a ! f1, a ! f2.
    - The left side does a ! f1, reaching new g. (g ! m | g ?* x. new t. (a ! t | g ! x)); the other
      can follow, reaching 0.
    - The left side does a ! f2, reaching new g. (g ! m | g ?* x. new t. (a ! t | g ! x)); the other
      cannot follow.
  *)
  sorry

end
