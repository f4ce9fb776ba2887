(* Written by thornx for Isabelle2022, and not run through it. Each sorry is a gap to fill. *)

theory Network_Claims
  imports
    "Network_Equivalences.Network_Equivalences-Communication"
begin

no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)

section \<open>Processes\<close>

abbreviation
  anycast :: "chan family \<Rightarrow> chan family list \<Rightarrow> process family"
where
  "anycast s rs \<equiv>
    \<nu> t :: chan. (
      s \<rightarrow> \<box> t \<parallel>
      \<Parallel>r :: chan family \<leftarrow> rs. \<box> t \<rightarrow> r
    )"
  for rs

abbreviation flaky :: "chan family \<Rightarrow> chan family \<Rightarrow> process family" where
  "flaky a b \<equiv>
    \<nu> t :: chan. (
      a \<rightarrow> \<box> t \<parallel>
      \<currency>\<^sup>* (\<box> t) \<parallel>
      \<box> t \<rightarrow> b
    )"

section \<open>Claims\<close>

lemma twice:
  fixes a b :: "chan family"
  shows "
    a \<leftrightarrow> b \<parallel> a \<leftrightarrow> b
    \<sim>\<^sub>s
    a \<leftrightarrow> b"
  (*
    thornx: proved (normal form).
    Follows from bidirectional_bridge_idempotency.
  *)
proof (coinduction rule: synchronous.up_to_rule [where \<F> =
  "[\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s]"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_left_io \<eta> A n X P')
    then consider
      (move_1)
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          (
            (
              post_receive n X (
                \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
              ) \<parallel>
              (a \<rightarrow> b) \<guillemotleft> suffix n
            ) \<parallel>
            (b \<rightarrow> a) \<guillemotleft> suffix n
          ) \<parallel>
          (a \<leftrightarrow> b) \<guillemotleft> suffix n" |
      (move_2)
        "\<alpha> = b \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          (
            (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
            (
              post_receive n X (
                \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
              ) \<parallel>
              (b \<rightarrow> a) \<guillemotleft> suffix n
            )
          ) \<parallel>
          (a \<leftrightarrow> b) \<guillemotleft> suffix n"
      using transition_from_repeated_receive
      sorry
    then show ?thesis
    proof cases
      case move_1
      have "
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (a \<rightarrow> b) \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        a \<leftrightarrow> b
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        (
          post_receive n X (
            \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n
        ) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n"
        sorry
      moreover have "
        (
          (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
          R\<^sub>2 \<guillemotleft> suffix n
        ) \<parallel>
        R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> ((R \<parallel> R\<^sub>2) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    next
      case move_2
      have "
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>b \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        a \<leftrightarrow> b
        \<rightarrow>\<^sub>s\<lparr>b \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (b \<rightarrow> a) \<guillemotleft> suffix n
        )"
        sorry
      moreover have "
        (
          R\<^sub>2 \<guillemotleft> suffix n \<parallel>
          (T \<parallel> R \<guillemotleft> suffix n)
        ) \<parallel>
        R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> ((R\<^sub>2 \<parallel> R) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    qed
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_right_io \<eta> A n X Q')
    then consider
      (move_1)
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          (a \<leftrightarrow> b) \<guillemotleft> suffix n \<parallel>
          (
            post_receive n X (
              \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
            ) \<parallel>
            (a \<rightarrow> b) \<guillemotleft> suffix n
          ) \<parallel>
          (b \<rightarrow> a) \<guillemotleft> suffix n" |
      (move_2)
        "\<alpha> = b \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          (a \<leftrightarrow> b) \<guillemotleft> suffix n \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
          (
            post_receive n X (
              \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
            ) \<parallel>
            (b \<rightarrow> a) \<guillemotleft> suffix n
          )"
      using transition_from_repeated_receive
      sorry
    then show ?thesis
    proof cases
      case move_1
      have "
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (a \<rightarrow> b) \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        a \<leftrightarrow> b
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        (
          post_receive n X (
            \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n
        ) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n"
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel>
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
        R\<^sub>2 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    next
      case move_2
      have "
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>b \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        a \<leftrightarrow> b
        \<rightarrow>\<^sub>s\<lparr>b \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (b \<rightarrow> a) \<guillemotleft> suffix n
        )"
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel>
        R\<^sub>2 \<guillemotleft> suffix n \<parallel>
        (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R\<^sub>2 \<parallel> R) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    qed
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  qed
next
  case (backward_simulation \<alpha> S)
  then consider
    (move_1) n and X where
      "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
    and
      "S =
        (
          post_receive n X (
            \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n
        ) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n" |
    (move_2) n and X where
      "\<alpha> = b \<triangleright>\<^bsub>n\<^esub> X"
    and
      "S =
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (b \<rightarrow> a) \<guillemotleft> suffix n
        )"
    using transition_from_repeated_receive
    sorry
  then show ?case
  proof cases
    case (move_1 n X)
    have "
      a \<rightarrow> b
      \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      post_receive n X (
        \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
      ) \<parallel>
      (a \<rightarrow> b) \<guillemotleft> suffix n"
      using repeated_receive_transition
      sorry
    then have "
      a \<leftrightarrow> b \<parallel> a \<leftrightarrow> b
      \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      (
        (
          post_receive n X (
            \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n
        ) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n
      ) \<parallel>
      (a \<leftrightarrow> b) \<guillemotleft> suffix n"
      sorry
    moreover have "
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for T R R\<^sub>1
      using thorn_simps
      sorry
    moreover have "
      (
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>2 \<guillemotleft> suffix n
      ) \<parallel>
      R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> ((R \<parallel> R\<^sub>2) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
      for T R R\<^sub>1 R\<^sub>2
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  next
    case (move_2 n X)
    have "
      b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>b \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      post_receive n X (
        \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
      ) \<parallel>
      (b \<rightarrow> a) \<guillemotleft> suffix n"
      using repeated_receive_transition
      sorry
    then have "
      a \<leftrightarrow> b \<parallel> a \<leftrightarrow> b
      \<rightarrow>\<^sub>s\<lparr>b \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      (
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (b \<rightarrow> a) \<guillemotleft> suffix n
        )
      ) \<parallel>
      (a \<leftrightarrow> b) \<guillemotleft> suffix n"
      sorry
    moreover have "
      R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      \<sim>\<^sub>s
      T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
      using thorn_simps
      sorry
    moreover have "
      (
        R\<^sub>2 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      ) \<parallel>
      R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> ((R\<^sub>2 \<parallel> R) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
      for T R R\<^sub>1 R\<^sub>2
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  qed
qed respectful

lemma loop:
  fixes a :: "chan family"
  shows "
    \<currency>\<^sup>* a \<parallel> a \<rightarrow> a
    \<approx>\<^sub>s
    \<currency>\<^sup>* a"
  (*
    thornx: proved (up to context).
    Follows from loop_redundancy_under_duploss and thorn_simps.
  *)
unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
proof (coinduction rule: synchronous.mixed.up_to_rule [where \<F> =
  "[\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s]"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_left_io \<eta> A n X P')
    then consider
      (move_1)
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          (
            (
              post_receive n X (\<lambda>x :: val. \<zero>) \<parallel>
              \<currency>\<^sup>? a \<guillemotleft> suffix n
            ) \<parallel>
            \<currency>\<^sup>+ a \<guillemotleft> suffix n
          ) \<parallel>
          (a \<rightarrow> a) \<guillemotleft> suffix n" |
      (move_2)
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          (
            \<currency>\<^sup>? a \<guillemotleft> suffix n \<parallel>
            (
              post_receive n X (
                \<lambda>x :: val.
                  a \<triangleleft> \<box> x \<parallel>
                  a \<triangleleft> \<box> x \<parallel>
                  \<zero>
              ) \<parallel>
              \<currency>\<^sup>+ a \<guillemotleft> suffix n
            )
          ) \<parallel>
          (a \<rightarrow> a) \<guillemotleft> suffix n"
      using transition_from_repeated_receive
      sorry
    then show ?thesis
    proof cases
      case move_1
      have "
        \<currency>\<^sup>? a
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (\<lambda>x :: val. \<zero>) \<parallel>
        \<currency>\<^sup>? a \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        \<currency>\<^sup>* a
        \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        (
          post_receive n X (\<lambda>x :: val. \<zero>) \<parallel>
          \<currency>\<^sup>? a \<guillemotleft> suffix n
        ) \<parallel>
        \<currency>\<^sup>+ a \<guillemotleft> suffix n"
        sorry
      moreover have "
        (
          (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
          R\<^sub>2 \<guillemotleft> suffix n
        ) \<parallel>
        R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> ((R \<parallel> R\<^sub>2) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    next
      case move_2
      have "
        \<currency>\<^sup>+ a
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val.
            a \<triangleleft> \<box> x \<parallel> a \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        \<currency>\<^sup>+ a \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        \<currency>\<^sup>* a
        \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        \<currency>\<^sup>? a \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val.
              a \<triangleleft> \<box> x \<parallel> a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          \<currency>\<^sup>+ a \<guillemotleft> suffix n
        )"
        sorry
      moreover have "
        (
          R\<^sub>2 \<guillemotleft> suffix n \<parallel>
          (T \<parallel> R \<guillemotleft> suffix n)
        ) \<parallel>
        R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> ((R\<^sub>2 \<parallel> R) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    qed
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_right_io \<eta> A n X Q')
    then have
      "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
    and
      "S =
        \<currency>\<^sup>* a \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<rightarrow> a) \<guillemotleft> suffix n
        )"
      using transition_from_repeated_receive
      sorry
    (*
      The input goes to \<currency>\<^sup>+ a, and silent steps follow through
      \<currency>\<^sup>? a.
    *)
    obtain U where
      "\<currency>\<^sup>* a
      \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      U"
    and
      "U
      \<sim>\<^sub>s
      post_receive n X (
        \<lambda>x :: val. a \<triangleleft> \<box> x \<parallel> \<zero>
      ) \<parallel>
      \<currency>\<^sup>* a \<guillemotleft> suffix n"
      sorry
    moreover have "
      R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      \<sim>\<^sub>s
      T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  qed
next
  case (backward_simulation \<alpha> S)
  then consider
    (move_1) n and X where
      "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
    and
      "S =
        (
          post_receive n X (\<lambda>x :: val. \<zero>) \<parallel>
          \<currency>\<^sup>? a \<guillemotleft> suffix n
        ) \<parallel>
        \<currency>\<^sup>+ a \<guillemotleft> suffix n" |
    (move_2) n and X where
      "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
    and
      "S =
        \<currency>\<^sup>? a \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val.
              a \<triangleleft> \<box> x \<parallel> a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          \<currency>\<^sup>+ a \<guillemotleft> suffix n
        )"
    using transition_from_repeated_receive
    sorry
  then show ?case
  proof cases
    case (move_1 n X)
    have "
      \<currency>\<^sup>? a
      \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      post_receive n X (\<lambda>x :: val. \<zero>) \<parallel>
      \<currency>\<^sup>? a \<guillemotleft> suffix n"
      using repeated_receive_transition
      sorry
    then have "
      \<currency>\<^sup>* a \<parallel> a \<rightarrow> a
      \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      (
        (
          post_receive n X (\<lambda>x :: val. \<zero>) \<parallel>
          \<currency>\<^sup>? a \<guillemotleft> suffix n
        ) \<parallel>
        \<currency>\<^sup>+ a \<guillemotleft> suffix n
      ) \<parallel>
      (a \<rightarrow> a) \<guillemotleft> suffix n"
      sorry
    moreover have "
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for T R R\<^sub>1
      using thorn_simps
      sorry
    moreover have "
      (
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>2 \<guillemotleft> suffix n
      ) \<parallel>
      R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> ((R \<parallel> R\<^sub>2) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
      for T R R\<^sub>1 R\<^sub>2
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  next
    case (move_2 n X)
    have "
      \<currency>\<^sup>+ a
      \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      post_receive n X (
        \<lambda>x :: val.
          a \<triangleleft> \<box> x \<parallel> a \<triangleleft> \<box> x \<parallel> \<zero>
      ) \<parallel>
      \<currency>\<^sup>+ a \<guillemotleft> suffix n"
      using repeated_receive_transition
      sorry
    then have "
      \<currency>\<^sup>* a \<parallel> a \<rightarrow> a
      \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
      (
        \<currency>\<^sup>? a \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val.
              a \<triangleleft> \<box> x \<parallel> a \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          \<currency>\<^sup>+ a \<guillemotleft> suffix n
        )
      ) \<parallel>
      (a \<rightarrow> a) \<guillemotleft> suffix n"
      sorry
    moreover have "
      R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      \<sim>\<^sub>s
      T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
      using thorn_simps
      sorry
    moreover have "
      (
        R\<^sub>2 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      ) \<parallel>
      R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> ((R\<^sub>2 \<parallel> R) \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
      for T R R\<^sub>1 R\<^sub>2
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  qed
qed respectful

lemma sidetrack:
  fixes c a b :: "chan family"
  shows "
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b
    \<approx>\<^sub>s
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]"
  (*
    thornx: proved (up to context).
    Follows from sidetrack_redundancy and thorn_simps.
  *)
unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
proof (coinduction rule: synchronous.mixed.up_to_rule [where \<F> =
  "[\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s]"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_left_io \<eta> A n X P')
    then obtain T where "P' = T \<parallel> \<currency>\<^sup>? c \<guillemotleft> suffix n"
      using transition_from_repeated_receive
      sorry
    with parallel_left_io have "
      \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]
      \<Rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      (T \<parallel> \<currency>\<^sup>? c \<guillemotleft> suffix n) \<parallel>
      (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n"
      sorry
    moreover have "
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for R R\<^sub>1
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_right_io \<eta> A n X Q')
    then consider
      (move_1)
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          \<currency>\<^sup>? c \<guillemotleft> suffix n \<parallel>
          (
            post_receive n X (
              \<lambda>x :: val.
                b \<triangleleft> \<box> x \<parallel>
                c \<triangleleft> \<box> x \<parallel>
                \<zero>
            ) \<parallel>
            (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n
          ) \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n" |
      (move_2)
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S =
          \<currency>\<^sup>? c \<guillemotleft> suffix n \<parallel>
          (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n \<parallel>
          (
            post_receive n X (
              \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
            ) \<parallel>
            (a \<rightarrow> b) \<guillemotleft> suffix n
          )"
      using transition_from_repeated_receive
      sorry
    then show ?thesis
    proof cases
      case move_1
      have "
        a \<Rightarrow> [b, c]
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val.
            b \<triangleleft> \<box> x \<parallel> c \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n"
        using repeated_receive_transition
        sorry
      then have "
        \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]
        \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        \<currency>\<^sup>? c \<guillemotleft> suffix n \<parallel>
        (
          post_receive n X (
            \<lambda>x :: val.
              b \<triangleleft> \<box> x \<parallel> c \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n
        )"
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel>
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
        R\<^sub>2 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for T R R\<^sub>1
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    next
      case move_2
      (*
        The input goes to a \<Rightarrow> [b, c], and silent steps follow through
        \<currency>\<^sup>? c.
      *)
      obtain U where
        "\<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]
        \<Rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        U"
      and
        "U
        \<sim>\<^sub>s
        post_receive n X (
          \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (\<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]) \<guillemotleft> suffix n"
        sorry
      moreover have "
        R\<^sub>1 \<guillemotleft> suffix n \<parallel>
        R\<^sub>2 \<guillemotleft> suffix n \<parallel>
        (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>1 \<parallel> R\<^sub>2 \<parallel> R) \<guillemotleft> suffix n"
        for T R R\<^sub>1 R\<^sub>2
        using thorn_simps
        sorry
      ultimately show ?thesis
        sorry
    qed
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  qed
next
  case (backward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_left_io \<eta> A n X P')
    then obtain T where "P' = T \<parallel> \<currency>\<^sup>? c \<guillemotleft> suffix n"
      using transition_from_repeated_receive
      sorry
    with parallel_left_io have "
      \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b
      \<Rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      (T \<parallel> \<currency>\<^sup>? c \<guillemotleft> suffix n) \<parallel>
      (a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b) \<guillemotleft> suffix n"
      sorry
    moreover have "
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n" for R R\<^sub>1
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (parallel_right_io \<eta> A n X Q')
    then obtain T where "Q' = T \<parallel> (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n"
      using transition_from_repeated_receive
      sorry
    with parallel_right_io have "
      \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b
      \<Rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      \<currency>\<^sup>? c \<guillemotleft> suffix n \<parallel>
      (T \<parallel> (a \<Rightarrow> [b, c]) \<guillemotleft> suffix n) \<parallel>
      (a \<rightarrow> b) \<guillemotleft> suffix n"
      sorry
    moreover have "
      R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      \<sim>\<^sub>s
      T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for R R\<^sub>1
      using thorn_simps
      sorry
    moreover have "
      R\<^sub>1 \<guillemotleft> suffix n \<parallel>
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
      R\<^sub>2 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> (R\<^sub>1 \<parallel> R \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
      for R R\<^sub>1 R\<^sub>2
      using thorn_simps
      sorry
    ultimately show ?thesis
      sorry
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  qed
qed respectful

lemma ring:
  fixes a b :: "chan family"
  shows "
    \<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
      a \<rightarrow> \<box> w \<parallel>
      \<box> w \<rightarrow> \<box> t \<parallel>
      \<currency>\<^sup>* (\<box> t) \<parallel>
      \<box> t \<leftrightarrow> \<box> u \<parallel>
      \<box> u \<rightarrow> b \<parallel>
      \<box> u \<rightarrow> \<box> t
    )
    \<approx>\<^sub>s
    flaky a b"
  (*
    thornx: proved (up to sums).
    On the left, t \<triangleleft> v1, u \<triangleleft> v1 can silently become one another, so the
    first stands for all.
    On the left, w \<triangleleft> v1 has one move, which is silent, so it is replaced by t
    \<triangleleft> v1.
    Upstream has no rule for this method. The relation holds the sums of the pairs below, each side
    in parallel with its repeating receivers.
    On the left these are a \<rightarrow> w \<parallel> w \<rightarrow> t \<parallel>
    \<currency>\<^sup>* t \<parallel> t \<leftrightarrow> u \<parallel> u \<rightarrow> b.
    On the right these are a \<rightarrow> t \<parallel> \<currency>\<^sup>* t \<parallel> t
    \<rightarrow> b.
    Pair 1: (\<zero>, \<zero>)
    Pair 2: (t \<triangleleft> v1, t \<triangleleft> v1)
    Pair 3: (b \<triangleleft> v1, b \<triangleleft> v1)
  *)
unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
proof (coinduction rule: synchronous.mixed.up_to_rule [where \<F> =
  "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (scope_opening i n X A)
    (* Cannot arise: the body has no sender yet. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (new_channel_io \<eta> A n X \<Q>)
    then show ?thesis
      sorry
  next
    case (new_channel_communication \<Q>)
    (* Cannot arise: the body can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  qed
next
  case (backward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (scope_opening i n X A)
    (* Cannot arise: the body has no sender yet. *)
    then have False
      sorry
    then show ?thesis ..
  next
    case (new_channel_io \<eta> A n X \<Q>)
    then show ?thesis
      sorry
  next
    case (new_channel_communication \<Q>)
    (* Cannot arise: the body can only receive. *)
    then have False
      sorry
    then show ?thesis ..
  qed
qed respectful

lemma choice:
  fixes s b c :: "chan family"
  assumes "distinct [s, b, c]"
  shows "
    \<not> (anycast s [b, c] \<approx>\<^sub>s s \<rightarrow> b \<parallel> s \<rightarrow> c)"
  (*
    thornx: proved.
    Witness: only the left side satisfies \<langle>\<langle>s \<triangleright>
    v1\<rangle>\<rangle>(\<langle>\<langle>b \<triangleleft> v1\<rangle>\<rangle>\<top> \<and>
    \<langle>\<langle>c \<triangleleft> v1\<rangle>\<rangle>\<top>).
    - The left side does s \<triangleright> v1, reaching \<nu> t. (t \<triangleleft> v1 \<parallel>
      s \<rightarrow> t \<parallel> t \<rightarrow> b \<parallel> t \<rightarrow> c); the other can
      follow, reaching b \<triangleleft> v1 \<parallel> s \<rightarrow> b \<parallel> s
      \<rightarrow> c.
    - The left side does c \<triangleleft> v1, reaching \<nu> t. (s \<rightarrow> t \<parallel> t
      \<rightarrow> b \<parallel> t \<rightarrow> c); the other cannot follow.
  *)
  sorry

lemma piles_up:
  fixes m :: "val family" and b :: "chan family"
  shows "
    \<not> (
      \<nu> t :: chan. (
        \<box> t \<triangleleft> m \<parallel>
        \<currency>\<^sup>+ (\<box> t) \<parallel>
        \<box> t \<rightarrow> b
      )
      \<approx>\<^sub>s
      b \<triangleleft> m
    )"
  (*
    thornx: proved.
    Witness: only the left side has the trace b \<triangleleft> m, b \<triangleleft> m.
    - The left side does b \<triangleleft> m, reaching \<nu> t. (t \<triangleleft> m \<parallel>
      \<currency>\<^sup>+ t \<parallel> t \<rightarrow> b); the other can follow, reaching \<zero>.
    - The left side does b \<triangleleft> m, reaching \<nu> t. (\<currency>\<^sup>+ t \<parallel> t
      \<rightarrow> b); the other cannot follow.
  *)
  sorry

lemma steps:
  fixes a b :: "chan family"
  shows "
    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b) \<parallel>
    a \<rightarrow> b
    \<approx>\<^sub>s
    a \<rightarrow> b"
proof -
  have "
    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b) \<parallel>
    a \<rightarrow> b
    \<approx>\<^sub>s
    a \<rightarrow> b \<parallel> a \<rightarrow> b"
    (*
      thornx: proved (up to sums).
      On the left, t \<triangleleft> v1 has one move, which is silent, so it is replaced by b
      \<triangleleft> v1.
      Upstream has no rule for this method. The relation holds the sums of the pairs below, each
      side in parallel with its repeating receivers.
      On the left these are a \<rightarrow> t \<parallel> t \<rightarrow> b \<parallel> a
      \<rightarrow> b.
      On the right these are a \<rightarrow> b.
      Pair 1: (\<zero>, \<zero>)
      Pair 2: (b \<triangleleft> v1, b \<triangleleft> v1)
    *)
    sorry
  also have "\<dots> \<approx>\<^sub>s a \<rightarrow> b"
  proof (rule synchronous.bisimilarity_in_weak_bisimilarity [THEN predicate2D])
    show "a \<rightarrow> b \<parallel> a \<rightarrow> b \<sim>\<^sub>s a \<rightarrow> b"
      (* thornx: proved (normal form). *)
      using unidirectional_bridge_idempotency
      sorry
  qed
  finally show ?thesis .
qed

lemma false_hop:
  fixes a b :: "chan family"
  shows "
    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b)
    \<sim>\<^sub>s
    a \<rightarrow> b"
  (*
    thornx: refuted.
    Witness: only the left side has the trace a \<triangleright> v1, \<tau>.
    - The left side does a \<triangleright> v1, reaching \<nu> t. (t \<triangleleft> v1 \<parallel>
      a \<rightarrow> t \<parallel> t \<rightarrow> b); the other can follow, reaching b
      \<triangleleft> v1 \<parallel> a \<rightarrow> b.
    - The left side does \<tau>, reaching \<nu> t. (b \<triangleleft> v1 \<parallel> a \<rightarrow>
      t \<parallel> t \<rightarrow> b); the other cannot follow.
  *)
  oops

end
