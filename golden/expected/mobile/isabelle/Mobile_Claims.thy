(*
  Written by thornx for Isabelle2022, and not run through it. A method that is only inferred stands
  in a comment beside its gap.
*)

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
  (* thornx: proved (up to context). *)
proof -
  have "P \<approx>\<^sub>s Q"
    if "
      (
        \<exists>a :: chan family.
        \<exists>m :: val family.
        P = echo a m \<and>
        Q = a \<triangleright>\<^sup>\<infinity> r :: val.
          \<box> (decode r :: chan) \<triangleleft> m
      ) \<or>
      (
        \<exists>f1 :: chan family.
        \<exists>m :: val family.
        P = \<nu> t :: chan. (
          \<box> t \<triangleleft> (encode \<circ> f1) \<parallel>
          \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
        ) \<and>
        Q = f1 \<triangleleft> m
      )"
    for P and Q
  using that
  unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
  proof (coinduction arbitrary: P Q rule: synchronous.mixed.up_to_rule [where \<F> =
    "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
    case (forward_simulation \<alpha> S P Q)
    then consider
      (pair_1) a :: "chan family" and m :: "val family" where
        "echo a m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S"
      and
        "Q = a \<triangleright>\<^sup>\<infinity> r :: val.
          \<box> (decode r :: chan) \<triangleleft> m" |
      (pair_2) f1 :: "chan family" and m :: "val family" where
        "\<nu> t :: chan. (
          \<box> t \<triangleleft> (encode \<circ> f1) \<parallel>
          \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "Q = f1 \<triangleleft> m"
      sorry (* by blast *)
    then show ?case
    proof cases
      case (pair_1 a m)
      (*
        a \<triangleright> f1 on the left is answered by a \<triangleright> f1; beside a common
        context that leaves pair 1, pair 2.
      *)
      from \<open>
        a \<triangleright>\<^sup>\<infinity> r :: val. \<nu> t :: chan. (
          \<box> t \<triangleleft> \<box> r \<parallel>
          \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S\<close>
      obtain n and X where
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S = post_receive n X (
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
        by (erule transition_from_repeated_receive)
      then show ?thesis
        sorry
    next
      case (pair_2 f1 m)
      (* \<tau> on the left is answered by no move; the targets are alike. *)
      from \<open>
        \<nu> t :: chan. (
          \<box> t \<triangleleft> (encode \<circ> f1) \<parallel>
          \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S\<close>
      show ?thesis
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
    qed
  next
    case (backward_simulation \<alpha> S P Q)
    then consider
      (pair_1) a :: "chan family" and m :: "val family" where
        "a \<triangleright>\<^sup>\<infinity> r :: val. \<box> (decode r :: chan) \<triangleleft> m
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "P = echo a m" |
      (pair_2) f1 :: "chan family" and m :: "val family" where
        "f1 \<triangleleft> m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S"
      and
        "P = \<nu> t :: chan. (
          \<box> t \<triangleleft> (encode \<circ> f1) \<parallel>
          \<box> t \<triangleright> q :: val. \<box> (decode q :: chan) \<triangleleft> m
        )"
      sorry (* by blast *)
    then show ?case
    proof cases
      case (pair_1 a m)
      (*
        a \<triangleright> f1 on the right is answered by a \<triangleright> f1, \<tau>; beside a
        common context that leaves pair 1.
      *)
      from \<open>
        a \<triangleright>\<^sup>\<infinity> r :: val. \<box> (decode r :: chan) \<triangleleft> m
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S\<close>
      obtain n and X where
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S = post_receive n X (
          \<lambda>r :: val. \<box> (decode r :: chan) \<triangleleft> m
        ) \<parallel>
        (a \<triangleright>\<^sup>\<infinity> r :: val. \<box> (decode r :: chan) \<triangleleft> m)
          \<guillemotleft> suffix n"
        by (erule transition_from_repeated_receive)
      then show ?thesis
        sorry
    next
      case (pair_2 f1 m)
      (*
        f1 \<triangleleft> m on the right is answered by \<tau>, f1 \<triangleleft> m; the targets
        are alike.
      *)
      from \<open>f1 \<triangleleft> m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S\<close>
      have "\<alpha> = f1 \<triangleleft>\<^bsub>0\<^esub> m" and "S = \<zero>"
        sorry (* by (cases; simp)+ *)
      then show ?thesis
        sorry
    qed
  qed respectful
  then show ?thesis
    sorry (* by blast *)
qed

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
  (* thornx: proved (up to context). *)
proof -
  have "P \<approx>\<^sub>s Q"
    if "
      (
        \<exists>m :: val family.
        \<exists>got :: chan family.
        P = \<nu> c :: chan. (
          \<box> c \<triangleright> r :: val.
            \<box> (decode r :: chan) \<triangleleft> m \<parallel>
          \<nu> r :: chan. (
            \<box> c \<triangleleft> \<box> (encode r) \<parallel>
            \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x
          )
        ) \<and>
        Q = got \<triangleleft> m
      ) \<or>
      (
        \<exists>got :: chan family.
        \<exists>m :: val family.
        P = \<nu> r :: chan. (
          \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x \<parallel>
          \<box> r \<triangleleft> m
        ) \<and>
        Q = got \<triangleleft> m
      )"
    for P and Q
  using that
  unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
  proof (coinduction arbitrary: P Q rule: synchronous.mixed.up_to_rule [where \<F> =
    "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
    case (forward_simulation \<alpha> S P Q)
    then consider
      (pair_1) m :: "val family" and got :: "chan family" where
        "\<nu> c :: chan. (
          \<box> c \<triangleright> r :: val.
            \<box> (decode r :: chan) \<triangleleft> m \<parallel>
          \<nu> r :: chan. (
            \<box> c \<triangleleft> \<box> (encode r) \<parallel>
            \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x
          )
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "Q = got \<triangleleft> m" |
      (pair_2) got :: "chan family" and m :: "val family" where
        "\<nu> r :: chan. (
          \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x \<parallel>
          \<box> r \<triangleleft> m
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "Q = got \<triangleleft> m"
      sorry (* by blast *)
    then show ?case
    proof cases
      case (pair_1 m got)
      (* \<tau> on the left is answered by no move; beside a common context that leaves pair 2. *)
      from \<open>
        \<nu> c :: chan. (
          \<box> c \<triangleright> r :: val.
            \<box> (decode r :: chan) \<triangleleft> m \<parallel>
          \<nu> r :: chan. (
            \<box> c \<triangleleft> \<box> (encode r) \<parallel>
            \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x
          )
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S\<close>
      show ?thesis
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
      case (pair_2 got m)
      (* \<tau> on the left is answered by no move; the targets are alike. *)
      from \<open>
        \<nu> r :: chan. (
          \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x \<parallel>
          \<box> r \<triangleleft> m
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S\<close>
      show ?thesis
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
    qed
  next
    case (backward_simulation \<alpha> S P Q)
    then consider
      (pair_1) m :: "val family" and got :: "chan family" where
        "got \<triangleleft> m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S"
      and
        "P = \<nu> c :: chan. (
          \<box> c \<triangleright> r :: val.
            \<box> (decode r :: chan) \<triangleleft> m \<parallel>
          \<nu> r :: chan. (
            \<box> c \<triangleleft> \<box> (encode r) \<parallel>
            \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x
          )
        )" |
      (pair_2) got :: "chan family" and m :: "val family" where
        "got \<triangleleft> m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S"
      and
        "P = \<nu> r :: chan. (
          \<box> r \<triangleright> x :: val. got \<triangleleft> \<box> x \<parallel>
          \<box> r \<triangleleft> m
        )"
      sorry (* by blast *)
    then show ?case
    proof cases
      case (pair_1 m got)
      (*
        got \<triangleleft> m on the right is answered by \<tau>, \<tau>, got \<triangleleft> m; the
        targets are alike.
      *)
      from \<open>got \<triangleleft> m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S\<close>
      have "\<alpha> = got \<triangleleft>\<^bsub>0\<^esub> m" and "S = \<zero>"
        sorry (* by (cases; simp)+ *)
      then show ?thesis
        sorry
    next
      case (pair_2 got m)
      (*
        got \<triangleleft> m on the right is answered by \<tau>, got \<triangleleft> m; the targets
        are alike.
      *)
      from \<open>got \<triangleleft> m \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S\<close>
      have "\<alpha> = got \<triangleleft>\<^bsub>0\<^esub> m" and "S = \<zero>"
        sorry (* by (cases; simp)+ *)
      then show ?thesis
        sorry
    qed
  qed respectful
  then show ?thesis
    sorry (* by blast *)
qed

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
