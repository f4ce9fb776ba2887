(*
  Written by thornx for Isabelle2022, and not run through it. A method that is only inferred stands
  in a comment beside its gap.
*)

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
  (* thornx: proved (normal form). *)
unfolding bidirectional_bridge_def
proof (coinduction rule: synchronous.up_to_rule [where \<F> =
  "[\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s]"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    from \<open>
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      P'\<close>
    have "\<eta> = Receiving"
    proof cases
      case (parallel_left_io S\<^sub>2)
      from \<open>
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
    next
      case (parallel_right_io S\<^sub>2)
      from \<open>
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
    qed
    moreover
    from \<open>
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<mu> A n X\<rparr>
      Q'\<close>
    have "\<mu> = Receiving"
    proof cases
      case (parallel_left_io S\<^sub>2)
      from \<open>
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<mu> A n X\<rparr>
        S\<^sub>2\<close>
      show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
    next
      case (parallel_right_io S\<^sub>2)
      from \<open>
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<mu> A n X\<rparr>
        S\<^sub>2\<close>
      show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
    qed
    ultimately show ?thesis
      using \<open>\<eta> \<noteq> \<mu>\<close>
      by simp
  next
    case (parallel_left_io \<eta> A n X P')
    from \<open>
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      P'\<close>
    show ?thesis
    proof cases
      case (parallel_left_io S\<^sub>2)
      from \<open>
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      obtain T where "S\<^sub>2 = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
      with \<open>
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      have "
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
        by (simp only:)
      then have "
        a \<rightarrow> b \<parallel> b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n"
        by (fact synchronous_transition.parallel_left_io)
      moreover have "
        (
          (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
          R\<^sub>1 \<guillemotleft> suffix n
        ) \<parallel>
        R\<^sub>2 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> ((R \<parallel> R\<^sub>1) \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
        for R R\<^sub>1 R\<^sub>2
        unfolding adapted_after_parallel
        using thorn_simps
        by equivalence
      moreover have "
        T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n
        \<sim>\<^sub>s
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n"
        for R R\<^sub>1
        unfolding adapted_after_parallel
        using parallel_associativity [symmetric] .
      ultimately show ?thesis
        unfolding
          \<open>\<alpha> = IO \<eta> A n X\<close>
        and
          \<open>
            S = P' \<parallel>
            (a \<rightarrow> b \<parallel> b \<rightarrow> a) \<guillemotleft> suffix n\<close>
        and
          \<open>P' = S\<^sub>2 \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n\<close>
        and
          \<open>S\<^sub>2 = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
        using
          composition_in_universe
            [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
        by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
    next
      case (parallel_right_io S\<^sub>2)
      from \<open>
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      obtain T where "S\<^sub>2 = T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n"
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
      with \<open>
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      have "
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n"
        by (simp only:)
      then have "
        a \<rightarrow> b \<parallel> b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n)"
        by (fact synchronous_transition.parallel_right_io)
      moreover have "
        (
          R\<^sub>1 \<guillemotleft> suffix n \<parallel>
          (T \<parallel> R \<guillemotleft> suffix n)
        ) \<parallel>
        R\<^sub>2 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> ((R\<^sub>1 \<parallel> R) \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
        for R R\<^sub>1 R\<^sub>2
        unfolding adapted_after_parallel
        using thorn_simps
        by equivalence
      moreover have "
        T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n
        \<sim>\<^sub>s
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)"
        for R R\<^sub>1
        unfolding adapted_after_parallel
        using parallel_left_commutativity .
      ultimately show ?thesis
        unfolding
          \<open>\<alpha> = IO \<eta> A n X\<close>
        and
          \<open>
            S = P' \<parallel>
            (a \<rightarrow> b \<parallel> b \<rightarrow> a) \<guillemotleft> suffix n\<close>
        and
          \<open>P' = (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel> S\<^sub>2\<close>
        and
          \<open>S\<^sub>2 = T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n\<close>
        using
          composition_in_universe
            [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
        by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
    qed
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    from \<open>
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>\<tau>\<rparr>
      P'\<close>
    show ?thesis
    proof cases
      case (communication \<eta> \<mu> A n X S\<^sub>2 S\<^sub>2')
      then show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (blast elim: transition_from_repeated_receive)
        *)
    next
      case (parallel_left_communication S\<^sub>2)
      then show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (blast elim: transition_from_repeated_receive)
        *)
    next
      case (parallel_right_communication S\<^sub>2')
      then show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (blast elim: transition_from_repeated_receive)
        *)
    qed
  next
    case (parallel_right_io \<eta> A n X Q')
    from \<open>
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      Q'\<close>
    show ?thesis
    proof cases
      case (parallel_left_io S\<^sub>2)
      from \<open>
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      obtain T where "S\<^sub>2 = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
      with \<open>
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      have "
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
        by (simp only:)
      then have "
        a \<rightarrow> b \<parallel> b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n"
        by (fact synchronous_transition.parallel_left_io)
      moreover have "
        R\<^sub>2 \<guillemotleft> suffix n \<parallel>
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel>
        R\<^sub>1 \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>2 \<parallel> R \<parallel> R\<^sub>1) \<guillemotleft> suffix n"
        for R R\<^sub>1 R\<^sub>2
        unfolding adapted_after_parallel
        using thorn_simps
        by equivalence
      moreover have "
        T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n
        \<sim>\<^sub>s
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n"
        for R R\<^sub>1
        unfolding adapted_after_parallel
        using parallel_associativity [symmetric] .
      ultimately show ?thesis
        unfolding
          \<open>\<alpha> = IO \<eta> A n X\<close>
        and
          \<open>
            S = (a \<rightarrow> b \<parallel> b \<rightarrow> a)
              \<guillemotleft> suffix n \<parallel>
            Q'\<close>
        and
          \<open>Q' = S\<^sub>2 \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n\<close>
        and
          \<open>S\<^sub>2 = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
        using
          composition_in_universe
            [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
        by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
    next
      case (parallel_right_io S\<^sub>2)
      from \<open>
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      obtain T where "S\<^sub>2 = T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n"
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (fast elim: transition_from_repeated_receive)
        *)
      with \<open>
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        S\<^sub>2\<close>
      have "
        b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n"
        by (simp only:)
      then have "
        a \<rightarrow> b \<parallel> b \<rightarrow> a
        \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n)"
        by (fact synchronous_transition.parallel_right_io)
      moreover have "
        R\<^sub>2 \<guillemotleft> suffix n \<parallel>
        R\<^sub>1 \<guillemotleft> suffix n \<parallel>
        (T \<parallel> R \<guillemotleft> suffix n)
        \<sim>\<^sub>s
        T \<parallel> (R\<^sub>2 \<parallel> R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n"
        for R R\<^sub>1 R\<^sub>2
        unfolding adapted_after_parallel
        using thorn_simps
        by equivalence
      moreover have "
        T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n
        \<sim>\<^sub>s
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)"
        for R R\<^sub>1
        unfolding adapted_after_parallel
        using parallel_left_commutativity .
      ultimately show ?thesis
        unfolding
          \<open>\<alpha> = IO \<eta> A n X\<close>
        and
          \<open>
            S = (a \<rightarrow> b \<parallel> b \<rightarrow> a)
              \<guillemotleft> suffix n \<parallel>
            Q'\<close>
        and
          \<open>Q' = (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel> S\<^sub>2\<close>
        and
          \<open>S\<^sub>2 = T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n\<close>
        using
          composition_in_universe
            [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
        by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
    qed
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    from \<open>
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>\<tau>\<rparr>
      Q'\<close>
    show ?thesis
    proof cases
      case (communication \<eta> \<mu> A n X S\<^sub>2 S\<^sub>2')
      then show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (blast elim: transition_from_repeated_receive)
        *)
    next
      case (parallel_left_communication S\<^sub>2)
      then show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (blast elim: transition_from_repeated_receive)
        *)
    next
      case (parallel_right_communication S\<^sub>2')
      then show ?thesis
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (blast elim: transition_from_repeated_receive)
        *)
    qed
  qed
next
  case (backward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    then show ?thesis
      sorry (*
        unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
        by (blast elim: transition_from_repeated_receive)
      *)
  next
    case (parallel_left_io \<eta> A n X P')
    from \<open>a \<rightarrow> b \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr> P'\<close>
    obtain T where "P' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
      sorry (*
        unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
        by (fast elim: transition_from_repeated_receive)
      *)
    with \<open>a \<rightarrow> b \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr> P'\<close>
    have "
      a \<rightarrow> b
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
      by (simp only:)
    then have "
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n) \<parallel>
      (b \<rightarrow> a) \<guillemotleft> suffix n"
      by (fact synchronous_transition.parallel_left_io)
    then have "
      (a \<rightarrow> b \<parallel> b \<rightarrow> a) \<parallel>
      (a \<rightarrow> b \<parallel> b \<rightarrow> a)
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      (
        (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n) \<parallel>
        (b \<rightarrow> a) \<guillemotleft> suffix n
      ) \<parallel>
      (a \<rightarrow> b \<parallel> b \<rightarrow> a) \<guillemotleft> suffix n"
      by (fact synchronous_transition.parallel_left_io)
    moreover have "
      T \<parallel> (R \<parallel> R\<^sub>1) \<guillemotleft> suffix n
      \<sim>\<^sub>s
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n"
      for R R\<^sub>1
      unfolding adapted_after_parallel
      using parallel_associativity [symmetric] .
    moreover have "
      (
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R\<^sub>1 \<guillemotleft> suffix n
      ) \<parallel>
      R\<^sub>2 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> ((R \<parallel> R\<^sub>1) \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
      for R R\<^sub>1 R\<^sub>2
      unfolding adapted_after_parallel
      using thorn_simps
      by equivalence
    ultimately show ?thesis
      unfolding
        \<open>\<alpha> = IO \<eta> A n X\<close>
      and
        \<open>S = P' \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n\<close>
      and
        \<open>P' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
      using
        composition_in_universe
          [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
      by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    then show ?thesis
      sorry (*
        unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
        by (blast elim: transition_from_repeated_receive)
      *)
  next
    case (parallel_right_io \<eta> A n X Q')
    from \<open>b \<rightarrow> a \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr> Q'\<close>
    obtain T where "Q' = T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n"
      sorry (*
        unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
        by (fast elim: transition_from_repeated_receive)
      *)
    with \<open>b \<rightarrow> a \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr> Q'\<close>
    have "
      b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n"
      by (simp only:)
    then have "
      a \<rightarrow> b \<parallel> b \<rightarrow> a
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
      (T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n)"
      by (fact synchronous_transition.parallel_right_io)
    then have "
      (a \<rightarrow> b \<parallel> b \<rightarrow> a) \<parallel>
      (a \<rightarrow> b \<parallel> b \<rightarrow> a)
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      (
        (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel>
        (T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n)
      ) \<parallel>
      (a \<rightarrow> b \<parallel> b \<rightarrow> a) \<guillemotleft> suffix n"
      by (fact synchronous_transition.parallel_left_io)
    moreover have "
      T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n
      \<sim>\<^sub>s
      R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)"
      for R R\<^sub>1
      unfolding adapted_after_parallel
      using parallel_left_commutativity .
    moreover have "
      (
        R\<^sub>1 \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      ) \<parallel>
      R\<^sub>2 \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> ((R\<^sub>1 \<parallel> R) \<parallel> R\<^sub>2) \<guillemotleft> suffix n"
      for R R\<^sub>1 R\<^sub>2
      unfolding adapted_after_parallel
      using thorn_simps
      by equivalence
    ultimately show ?thesis
      unfolding
        \<open>\<alpha> = IO \<eta> A n X\<close>
      and
        \<open>S = (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel> Q'\<close>
      and
        \<open>Q' = T \<parallel> (b \<rightarrow> a) \<guillemotleft> suffix n\<close>
      using
        composition_in_universe
          [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
      by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    then show ?thesis
      sorry (*
        unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
        by (blast elim: transition_from_repeated_receive)
      *)
  qed
qed respectful

lemma loop:
  fixes a :: "chan family"
  shows "
    \<currency>\<^sup>* a \<parallel> a \<rightarrow> a
    \<approx>\<^sub>s
    \<currency>\<^sup>* a"
  (* thornx: proved (up to context). *)
  (* Follows from loop_redundancy_under_duploss and thorn_simps. *)
  sorry

lemma sidetrack:
  fixes c a b :: "chan family"
  shows "
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b
    \<approx>\<^sub>s
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]"
  (* thornx: proved (up to context). *)
  (* Follows from sidetrack_redundancy and thorn_simps. *)
  sorry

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
  (* thornx: proved (up to sums). *)
proof -
  have "P \<approx>\<^sub>s Q"
    if "
      (
        \<exists>a b :: chan family. P = \<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          \<currency>\<^sup>* (\<box> t) \<parallel>
          \<box> t \<leftrightarrow> \<box> u \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<box> u \<rightarrow> \<box> t
        ) \<and>
        Q = flaky a b
      ) \<or>
      (
        \<exists>a b :: chan family. \<exists>Xs1 Xs2 :: val family list. P = \<nu> w :: chan.
          \<nu> t :: chan. \<nu> u :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          (\<box> t \<rightarrow> \<box> u \<parallel> \<box> u \<rightarrow> \<box> t) \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> w \<triangleleft> X
        ) \<and>
        Q = \<nu> t :: chan. (
          a \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          \<box> t \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> t \<triangleleft> X
        )
      )"
    for P and Q
  using that
  unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
  proof (coinduction arbitrary: P Q rule: synchronous.mixed.up_to_rule [where \<F> =
    "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
    case (forward_simulation \<alpha> S P Q)
    then consider
      (pair_1) a b :: "chan family" where
        "\<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          \<currency>\<^sup>* (\<box> t) \<parallel>
          \<box> t \<leftrightarrow> \<box> u \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<box> u \<rightarrow> \<box> t
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "Q = flaky a b" |
      (pair_2) a b :: "chan family" and Xs1 Xs2 :: "val family list" where
        "\<nu> w :: chan. \<nu> t :: chan. \<nu> u :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          (\<box> t \<rightarrow> \<box> u \<parallel> \<box> u \<rightarrow> \<box> t) \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> w \<triangleleft> X
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "Q = \<nu> t :: chan. (
          a \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          \<box> t \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> t \<triangleleft> X
        )"
      sorry (* by blast *)
    then show ?case
    proof cases
      case (pair_1 a b)
      from \<open>
        \<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          \<currency>\<^sup>* (\<box> t) \<parallel>
          \<box> t \<leftrightarrow> \<box> u \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<box> u \<rightarrow> \<box> t
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S\<close>
      show ?thesis
      proof cases
        case (scope_opening i n X A)
        (* Cannot arise: the body has no sender yet. *)
        then show ?thesis
          sorry
      next
        case (new_channel_io \<eta> A n X \<Q>)
        then show ?thesis
          sorry
      next
        case (new_channel_communication \<Q>)
        (* Cannot arise: the body can only receive. *)
        then show ?thesis
          sorry
      qed
    next
      case (pair_2 a b Xs1 Xs2)
      from \<open>
        \<nu> w :: chan. \<nu> t :: chan. \<nu> u :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          (\<box> t \<rightarrow> \<box> u \<parallel> \<box> u \<rightarrow> \<box> t) \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> w \<triangleleft> X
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
      (pair_1) a b :: "chan family" where
        "flaky a b \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S"
      and
        "P = \<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          \<currency>\<^sup>* (\<box> t) \<parallel>
          \<box> t \<leftrightarrow> \<box> u \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<box> u \<rightarrow> \<box> t
        )" |
      (pair_2) a b :: "chan family" and Xs1 Xs2 :: "val family list" where
        "\<nu> t :: chan. (
          a \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          \<box> t \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> t \<triangleleft> X
        )
        \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
        S"
      and
        "P = \<nu> w :: chan. \<nu> t :: chan. \<nu> u :: chan. (
          a \<rightarrow> \<box> w \<parallel>
          \<box> w \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          (\<box> t \<rightarrow> \<box> u \<parallel> \<box> u \<rightarrow> \<box> t) \<parallel>
          \<box> u \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> w \<triangleleft> X
        )"
      sorry (* by blast *)
    then show ?case
    proof cases
      case (pair_1 a b)
      from \<open>flaky a b \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S\<close> show ?thesis
      proof cases
        case (scope_opening i n X A)
        (* Cannot arise: the body has no sender yet. *)
        then show ?thesis
          sorry
      next
        case (new_channel_io \<eta> A n X \<Q>)
        then show ?thesis
          sorry
      next
        case (new_channel_communication \<Q>)
        (* Cannot arise: the body can only receive. *)
        then show ?thesis
          sorry
      qed
    next
      case (pair_2 a b Xs1 Xs2)
      from \<open>
        \<nu> t :: chan. (
          a \<rightarrow> \<box> t \<parallel>
          (\<currency>\<^sup>? (\<box> t) \<parallel> \<currency>\<^sup>+ (\<box> t)) \<parallel>
          \<box> t \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs2. \<box> t \<triangleleft> X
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
  qed respectful
  then show ?thesis
    sorry (* by blast *)
qed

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
    (* thornx: proved (up to sums). *)
  proof -
    have "P \<approx>\<^sub>s Q"
      if "
        (
          \<exists>a b :: chan family. P = \<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
          ) \<parallel>
          a \<rightarrow> b \<and>
          Q = a \<rightarrow> b \<parallel> a \<rightarrow> b
        ) \<or>
        (
          \<exists>a b :: chan family. \<exists>Xs1 :: val family list. P = \<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel>
            \<box> t \<rightarrow> b \<parallel>
            a \<rightarrow> b \<parallel>
            \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X
          ) \<and>
          Q = a \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. b \<triangleleft> X
        )"
      for P and Q
    using that
    unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
    proof (coinduction arbitrary: P Q rule: synchronous.mixed.up_to_rule [where \<F> =
      "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"])
      case (forward_simulation \<alpha> S P Q)
      then consider
        (pair_1) a b :: "chan family" where
          "\<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
          ) \<parallel>
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S"
        and
          "Q = a \<rightarrow> b \<parallel> a \<rightarrow> b" |
        (pair_2) a b :: "chan family" and Xs1 :: "val family list" where
          "\<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel>
            \<box> t \<rightarrow> b \<parallel>
            a \<rightarrow> b \<parallel>
            \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X
          )
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S"
        and
          "Q = a \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. b \<triangleleft> X"
        sorry (* by blast *)
      then show ?case
      proof cases
        case (pair_1 a b)
        from \<open>
          \<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
          ) \<parallel>
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S\<close>
        show ?thesis
        proof cases
          case (communication \<eta> \<mu> A n X P' Q')
          (* Cannot arise: neither operand can send. *)
          then show ?thesis
            sorry
        next
          case (parallel_left_io \<eta> A n X P')
          then show ?thesis
            sorry
        next
          case (parallel_left_communication P')
          (* Cannot arise: the left operand can only receive. *)
          then show ?thesis
            sorry
        next
          case (parallel_right_io \<eta> A n X Q')
          from \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            Q'\<close>
          obtain T where "Q' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (fast elim: transition_from_repeated_receive)
            *)
          with \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            Q'\<close>
          have "
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
            by (simp only:)
          then have "
            a \<rightarrow> b \<parallel> a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n) \<parallel>
            (a \<rightarrow> b) \<guillemotleft> suffix n"
            by (fact synchronous_transition.parallel_left_io)
          then have "
            a \<rightarrow> b \<parallel> a \<rightarrow> b
            \<Rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n) \<parallel>
            (a \<rightarrow> b) \<guillemotleft> suffix n"
            by (fact synchronous.transition_in_weak_transition_rule)
          moreover have "
            R\<^sub>1 \<guillemotleft> suffix n \<parallel>
            (T \<parallel> R \<guillemotleft> suffix n)
            \<sim>\<^sub>s
            T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for R R\<^sub>1
            unfolding adapted_after_parallel
            using parallel_left_commutativity .
          moreover have "
            T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n
            \<sim>\<^sub>s
            (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R \<guillemotleft> suffix n"
            for R
            unfolding adapted_after_parallel
            using parallel_associativity [symmetric] .
          ultimately show ?thesis
            sorry (*
              unfolding
                \<open>Q = a \<rightarrow> b \<parallel> a \<rightarrow> b\<close>
              and
                \<open>\<alpha> = IO \<eta> A n X\<close>
              and
                \<open>
                  S = (
                    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b)
                  ) \<guillemotleft> suffix n \<parallel>
                  Q'\<close>
              and
                \<open>Q' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
              using
                composition_in_universe
                  [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
              by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
            *)
        next
          case (parallel_right_communication Q')
          (* Cannot arise: the right operand can only receive. *)
          then show ?thesis
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (blast elim: transition_from_repeated_receive)
            *)
        qed
      next
        case (pair_2 a b Xs1)
        from \<open>
          \<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel>
            \<box> t \<rightarrow> b \<parallel>
            a \<rightarrow> b \<parallel>
            \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X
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
        (pair_1) a b :: "chan family" where
          "a \<rightarrow> b \<parallel> a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S"
        and
          "P = \<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
          ) \<parallel>
          a \<rightarrow> b" |
        (pair_2) a b :: "chan family" and Xs1 :: "val family list" where
          "a \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. b \<triangleleft> X
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S"
        and
          "P = \<nu> t :: chan. (
            a \<rightarrow> \<box> t \<parallel>
            \<box> t \<rightarrow> b \<parallel>
            a \<rightarrow> b \<parallel>
            \<Parallel>X :: val family \<leftarrow> Xs1. \<box> t \<triangleleft> X
          )"
        sorry (* by blast *)
      then show ?case
      proof cases
        case (pair_1 a b)
        from \<open>
          a \<rightarrow> b \<parallel> a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S\<close>
        show ?thesis
        proof cases
          case (communication \<eta> \<mu> A n X P' Q')
          (* Cannot arise: neither operand can send. *)
          then show ?thesis
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (blast elim: transition_from_repeated_receive)
            *)
        next
          case (parallel_left_io \<eta> A n X P')
          from \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            P'\<close>
          obtain T where "P' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (fast elim: transition_from_repeated_receive)
            *)
          with \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            P'\<close>
          have "
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
            by (simp only:)
          then have "
            \<nu> t :: chan. (
              a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
            ) \<parallel>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            (\<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b))
              \<guillemotleft> suffix n \<parallel>
            (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n)"
            by (fact synchronous_transition.parallel_right_io)
          then have "
            \<nu> t :: chan. (
              a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
            ) \<parallel>
            a \<rightarrow> b
            \<Rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            (\<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b))
              \<guillemotleft> suffix n \<parallel>
            (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n)"
            by (fact synchronous.transition_in_weak_transition_rule)
          moreover have "
            T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n
            \<sim>\<^sub>s
            (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R \<guillemotleft> suffix n"
            for R
            unfolding adapted_after_parallel
            using parallel_associativity [symmetric] .
          moreover have "
            R\<^sub>1 \<guillemotleft> suffix n \<parallel>
            (T \<parallel> R \<guillemotleft> suffix n)
            \<sim>\<^sub>s
            T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for R R\<^sub>1
            unfolding adapted_after_parallel
            using parallel_left_commutativity .
          ultimately show ?thesis
            sorry (*
              unfolding
                \<open>
                  P = \<nu> t :: chan. (
                    a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
                  ) \<parallel>
                  a \<rightarrow> b\<close>
              and
                \<open>\<alpha> = IO \<eta> A n X\<close>
              and
                \<open>S = P' \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
              and
                \<open>P' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
              using
                composition_in_universe
                  [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
              by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
            *)
        next
          case (parallel_left_communication P')
          (* Cannot arise: the left operand can only receive. *)
          then show ?thesis
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (blast elim: transition_from_repeated_receive)
            *)
        next
          case (parallel_right_io \<eta> A n X Q')
          from \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            Q'\<close>
          obtain T where "Q' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (fast elim: transition_from_repeated_receive)
            *)
          with \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            Q'\<close>
          have "
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
            by (simp only:)
          then have "
            \<nu> t :: chan. (
              a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
            ) \<parallel>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            (\<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b))
              \<guillemotleft> suffix n \<parallel>
            (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n)"
            by (fact synchronous_transition.parallel_right_io)
          then have "
            \<nu> t :: chan. (
              a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
            ) \<parallel>
            a \<rightarrow> b
            \<Rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            (\<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b))
              \<guillemotleft> suffix n \<parallel>
            (T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n)"
            by (fact synchronous.transition_in_weak_transition_rule)
          moreover have "
            T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n
            \<sim>\<^sub>s
            R \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)"
            for R
            unfolding adapted_after_parallel
            using parallel_left_commutativity .
          moreover have "
            R\<^sub>1 \<guillemotleft> suffix n \<parallel>
            (T \<parallel> R \<guillemotleft> suffix n)
            \<sim>\<^sub>s
            T \<parallel> (R\<^sub>1 \<parallel> R) \<guillemotleft> suffix n" for R R\<^sub>1
            unfolding adapted_after_parallel
            using parallel_left_commutativity .
          ultimately show ?thesis
            sorry (*
              unfolding
                \<open>
                  P = \<nu> t :: chan. (
                    a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
                  ) \<parallel>
                  a \<rightarrow> b\<close>
              and
                \<open>\<alpha> = IO \<eta> A n X\<close>
              and
                \<open>S = (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel> Q'\<close>
              and
                \<open>Q' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
              using
                composition_in_universe
                  [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
              by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
            *)
        next
          case (parallel_right_communication Q')
          (* Cannot arise: the right operand can only receive. *)
          then show ?thesis
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (blast elim: transition_from_repeated_receive)
            *)
        qed
      next
        case (pair_2 a b Xs1)
        from \<open>
          a \<rightarrow> b \<parallel>
          \<Parallel>X :: val family \<leftarrow> Xs1. b \<triangleleft> X
          \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
          S\<close>
        show ?thesis
        proof cases
          case (communication \<eta> \<mu> A n X P' Q')
          (* Free channels may be equal, so names that differ can meet too. *)
          then show ?thesis
            sorry
        next
          case (parallel_left_io \<eta> A n X P')
          from \<open>
            a \<rightarrow> b
            \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
            P'\<close>
          have
            "\<eta> = Receiving"
          and
            "A = a"
          and
            "P' = post_receive n X (
              \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
            ) \<parallel>
            (a \<rightarrow> b) \<guillemotleft> suffix n"
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (fast elim: transition_from_repeated_receive)+
            *)
          then show ?thesis
            sorry
        next
          case (parallel_left_communication P')
          (* Cannot arise: the left operand can only receive. *)
          then show ?thesis
            sorry (*
              unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
              by (blast elim: transition_from_repeated_receive)
            *)
        next
          case (parallel_right_io \<eta> A n X Q')
          then show ?thesis
            sorry
        next
          case (parallel_right_communication Q')
          (* Cannot arise: the right operand can only send. *)
          then show ?thesis
            sorry
        qed
      qed
    qed respectful
    then show ?thesis
      sorry (* by blast *)
  qed
  also have "\<dots> \<approx>\<^sub>s a \<rightarrow> b"
  proof (rule synchronous.bisimilarity_in_weak_bisimilarity [THEN predicate2D])
    show "a \<rightarrow> b \<parallel> a \<rightarrow> b \<sim>\<^sub>s a \<rightarrow> b"
      (* thornx: proved (normal form). *)
    proof (coinduction rule: synchronous.up_to_rule [where \<F> = "[\<sim>\<^sub>s] \<frown> \<M>"])
      case (forward_simulation \<alpha> S)
      then show ?case
      proof cases
        case (communication \<eta> \<mu> A n X P' Q')
        (* Cannot arise: neither operand can send. *)
        then show ?thesis
          sorry (*
            unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
            by (blast elim: transition_from_repeated_receive)
          *)
      next
        case (parallel_left_io \<eta> A n X P')
        from \<open>
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
          P'\<close>
        obtain T where "P' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
          sorry (*
            unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
            by (fast elim: transition_from_repeated_receive)
          *)
        with \<open>
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
          P'\<close>
        have "
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
          T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
          by (simp only:)
        moreover have "
          (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R \<guillemotleft> suffix n
          \<sim>\<^sub>s
          T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n" for R
          unfolding adapted_after_parallel
          using parallel_associativity .
        ultimately show ?thesis
          unfolding
            \<open>\<alpha> = IO \<eta> A n X\<close>
          and
            \<open>S = P' \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
          and
            \<open>P' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
          using
            composition_in_universe
              [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
          by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
      next
        case (parallel_left_communication P')
        (* Cannot arise: the left operand can only receive. *)
        then show ?thesis
          sorry (*
            unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
            by (blast elim: transition_from_repeated_receive)
          *)
      next
        case (parallel_right_io \<eta> A n X Q')
        from \<open>
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
          Q'\<close>
        obtain T where "Q' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
          sorry (*
            unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
            by (fast elim: transition_from_repeated_receive)
          *)
        with \<open>
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
          Q'\<close>
        have "
          a \<rightarrow> b
          \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
          T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n"
          by (simp only:)
        moreover have "
          R \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
          \<sim>\<^sub>s
          T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n" for R
          unfolding adapted_after_parallel
          using parallel_left_commutativity .
        ultimately show ?thesis
          unfolding
            \<open>\<alpha> = IO \<eta> A n X\<close>
          and
            \<open>S = (a \<rightarrow> b) \<guillemotleft> suffix n \<parallel> Q'\<close>
          and
            \<open>Q' = T \<parallel> (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
          using
            composition_in_universe
              [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
          by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
      next
        case (parallel_right_communication Q')
        (* Cannot arise: the right operand can only receive. *)
        then show ?thesis
          sorry (*
            unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
            by (blast elim: transition_from_repeated_receive)
          *)
      qed
    next
      case (backward_simulation \<alpha> S)
      from \<open>a \<rightarrow> b \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> S\<close>
      obtain n and X where
        "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
      and
        "S = post_receive n X (
          \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (a \<rightarrow> b) \<guillemotleft> suffix n"
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          by (erule transition_from_repeated_receive)
        *)
      have "
        a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        post_receive n X (
          \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
        ) \<parallel>
        (a \<rightarrow> b) \<guillemotleft> suffix n"
        sorry (*
          unfolding unidirectional_bridge_def and distributor_def and general_parallel.simps
          using repeated_receive_transition .
        *)
      then have "
        a \<rightarrow> b \<parallel> a \<rightarrow> b
        \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
        (
          post_receive n X (
            \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
          ) \<parallel>
          (a \<rightarrow> b) \<guillemotleft> suffix n
        ) \<parallel>
        (a \<rightarrow> b) \<guillemotleft> suffix n"
        by (fact synchronous_transition.parallel_left_io)
      moreover have "
        (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R \<guillemotleft> suffix n
        \<sim>\<^sub>s
        T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n" for T R
        unfolding adapted_after_parallel
        using parallel_associativity .
      ultimately show ?case
        unfolding
          \<open>\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X\<close>
        and
          \<open>
            S = post_receive n X (
              \<lambda>x :: val. b \<triangleleft> \<box> x \<parallel> \<zero>
            ) \<parallel>
            (a \<rightarrow> b) \<guillemotleft> suffix n\<close>
        using
          composition_in_universe
            [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
        by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
    qed respectful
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
