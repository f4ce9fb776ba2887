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
    Pair 1: (a \<triangleright>\<^sup>\<infinity> r. \<nu> t. (t \<triangleleft> r \<parallel> t
    \<triangleright> q. q \<triangleleft> m), a \<triangleright>\<^sup>\<infinity> r. r
    \<triangleleft> m)
    - a \<triangleright> f1 on the left is answered by a \<triangleright> f1; beside a common
      context that leaves pair 1, pair 2.
    - a \<triangleright> f1 on the right is answered by a \<triangleright> f1, \<tau>; beside a
      common context that leaves pair 1.
    Pair 2: (\<nu> t. (t \<triangleleft> f1 \<parallel> t \<triangleright> q. q \<triangleleft> m),
    f1 \<triangleleft> m)
    - \<tau> on the left is answered by no move; the targets are alike.
    - f1 \<triangleleft> m on the right is answered by \<tau>, f1 \<triangleleft> m; the targets are
      alike.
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
    Witness: only the left side has the trace a \<triangleleft> f1, f1 \<triangleleft> m.
    - The left side does a \<triangleleft> f1, reaching f1 \<triangleleft> m; the other can follow,
      reaching \<zero>.
    - The left side does f1 \<triangleleft> m, reaching \<zero>; the other cannot follow.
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
    Pair 1: (\<nu> r c. (c \<triangleright> r'. r' \<triangleleft> m \<parallel> c \<triangleleft> r
    \<parallel> r \<triangleright> x. got \<triangleleft> x), got \<triangleleft> m)
    - \<tau> on the left is answered by no move; beside a common context that leaves pair 2.
    - got \<triangleleft> m on the right is answered by \<tau>, \<tau>, got \<triangleleft> m; the
      targets are alike.
    Pair 2: (\<nu> r. (r \<triangleright> x. got \<triangleleft> x \<parallel> r \<triangleleft> m),
    got \<triangleleft> m)
    - \<tau> on the left is answered by no move; the targets are alike.
    - got \<triangleleft> m on the right is answered by \<tau>, got \<triangleleft> m; the targets
      are alike.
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
    Witness: only the right side has the trace a \<triangleright> f1, a \<triangleright> f2, f1
    \<triangleleft> m.
    - The right side does a \<triangleright> f1, reaching a \<triangleright> y. f1 \<triangleleft>
      m; the other can follow, reaching a \<triangleright> y. if f1 = y then f1 \<triangleleft> m.
    - The right side does a \<triangleright> f2, reaching f1 \<triangleleft> m; the other can
      follow, reaching \<zero>.
    - The right side does f1 \<triangleleft> m, reaching \<zero>; the other cannot follow.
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
    Witness: only the left side has the trace a \<triangleleft> f1, a \<triangleleft> f2.
    - The left side does a \<triangleleft> f1, reaching \<nu> g. (g \<triangleleft> m \<parallel> g
      \<triangleright>\<^sup>\<infinity> x. \<nu> t. (a \<triangleleft> t \<parallel> g
      \<triangleleft> x)); the other can follow, reaching \<zero>.
    - The left side does a \<triangleleft> f2, reaching \<nu> g. (g \<triangleleft> m \<parallel> g
      \<triangleright>\<^sup>\<infinity> x. \<nu> t. (a \<triangleleft> t \<parallel> g
      \<triangleleft> x)); the other cannot follow.
  *)
  sorry

end
