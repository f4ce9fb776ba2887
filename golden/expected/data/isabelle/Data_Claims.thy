(*
  Written by thornx for Isabelle2022, and not run through it. A method that is only inferred stands
  in a comment beside its gap.
*)

theory Data_Claims
  imports
    "Network_Equivalences.Network_Equivalences-Communication"
begin

no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)

section \<open>Uniform Inputs\<close>

(*
  Upstream, an input may vary with the environment and may be of any type. A process that inspects
  such an input can lose all its transitions. This system has upstream's transitions, but each input
  is the same in all environments, and is one that the set \<Gamma> has for its channel.
*)

type_synonym input_set = "(chan family \<times> val) set"

definition uniform_action :: "input_set \<Rightarrow> action \<Rightarrow> bool" where
  "uniform_action \<Gamma> \<alpha> \<longleftrightarrow>
    (\<forall>A n X. \<alpha> = IO Receiving A n X \<longrightarrow>
      n = 0 \<and> (\<exists>x. X = \<box> x \<and> (A, x) \<in> \<Gamma>))"

definition uniform_transition ::
  "input_set \<Rightarrow> action \<Rightarrow> process family relation"
where
  "uniform_transition \<Gamma> \<alpha> P Q \<longleftrightarrow>
    uniform_action \<Gamma> \<alpha> \<and> P \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> Q"

interpretation uniform:
  weak_transition_system \<open>uniform_transition \<Gamma>\<close> \<open>\<tau>\<close> for
    \<Gamma> .

abbreviation uniform_bisimilarity ::
  "process family \<Rightarrow> input_set \<Rightarrow> process family \<Rightarrow> bool"
  (\<open>(_ \<sim>\<^bsub>_\<^esub>/ _)\<close> [51, 0, 51] 50)
where
  "P \<sim>\<^bsub>\<Gamma>\<^esub> Q \<equiv>
    simulation_system.bisimilarity (uniform_transition \<Gamma>) (uniform_transition \<Gamma>) P Q"

abbreviation uniform_weak_bisimilarity ::
  "process family \<Rightarrow> input_set \<Rightarrow> process family \<Rightarrow> bool"
  (\<open>(_ \<approx>\<^bsub>_\<^esub>/ _)\<close> [51, 0, 51] 50)
where
  "P \<approx>\<^bsub>\<Gamma>\<^esub> Q \<equiv>
    simulation_system.bisimilarity
      (weak_transition_system.weak_transition (uniform_transition \<Gamma>) \<tau>)
      (weak_transition_system.weak_transition (uniform_transition \<Gamma>) \<tau>)
      P Q"

definition inputs_on ::
  "'a::embeddable channel \<Rightarrow> ('a \<Rightarrow> bool) \<Rightarrow> input_set"
where
  "inputs_on a F = {(\<box> (untyped a), encode x) | x. F x}"

section \<open>Properties\<close>

type_synonym path = "input_set \<Rightarrow> process family relation"

type_synonym formula = "input_set \<Rightarrow> process family \<Rightarrow> bool"

definition actions_on ::
  "io_kind \<Rightarrow> 'a::embeddable channel \<Rightarrow> ('a \<Rightarrow> bool) \<Rightarrow>
    action set"
where
  "actions_on \<eta> a F = {IO \<eta> (\<box> (untyped a)) 0 (\<box> (encode x)) | x. F x}"

definition visible :: "action set \<Rightarrow> path" where
  "visible S \<Gamma> P Q \<longleftrightarrow> (\<exists>\<alpha> \<in> S.
    \<alpha> \<noteq> \<tau> \<and> uniform_action \<Gamma> \<alpha> \<and>
    P \<Rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr> Q)"

definition in_sequence :: "path list \<Rightarrow> path" where
  "in_sequence Rs \<Gamma> =
    foldr (\<lambda>R K. R \<Gamma> OO K) Rs (\<Rightarrow>\<^sub>s\<lparr>\<tau>\<rparr>)"

definition repeated :: "path \<Rightarrow> path" where
  "repeated R \<Gamma> = (\<Rightarrow>\<^sub>s\<lparr>\<tau>\<rparr>) OO rtranclp (R \<Gamma>)"

definition possibly :: "path \<Rightarrow> formula \<Rightarrow> formula" where
  "possibly R \<phi> \<Gamma> P \<longleftrightarrow>
    (\<exists>Q. R \<Gamma> P Q \<and> \<phi> \<Gamma> Q)"

definition necessarily :: "path \<Rightarrow> formula \<Rightarrow> formula" where
  "necessarily R \<phi> = - possibly R (- \<phi>)"

definition always :: "formula \<Rightarrow> formula" where
  "always \<phi> = necessarily (repeated (visible UNIV)) \<phi>"

definition never :: "path \<Rightarrow> formula" where
  "never R = always (necessarily R \<bottom>)"

definition deadlock_free :: formula where
  "deadlock_free = always (possibly (visible UNIV) \<top>)"

definition satisfies ::
  "process family \<Rightarrow> input_set \<Rightarrow> formula \<Rightarrow> bool"
  (\<open>(_ \<Turnstile>\<^bsub>_\<^esub>/ _)\<close> [51, 0, 51] 50)
where
  "P \<Turnstile>\<^bsub>\<Gamma>\<^esub> \<phi> \<longleftrightarrow> \<phi> \<Gamma> P"

section \<open>Internal Choice\<close>

definition internal_choice :: "process \<Rightarrow> process \<Rightarrow> process" where
  "internal_choice p q = \<nu> c :: unit channel. (
    c \<triangleleft> () \<parallel>
    c \<triangleright> _ :: unit. p \<parallel> c \<triangleright> _ :: unit. q)"

definition choice_among ::
  "'a::embeddable list \<Rightarrow> ('a \<Rightarrow> process) \<Rightarrow> process"
where
  "choice_among xs P = \<nu> c :: 'a channel. (
    \<Parallel>y :: 'a \<leftarrow> xs. c \<triangleleft> y \<parallel>
    c \<triangleright> x :: 'a. P x)"

section \<open>Types\<close>

datatype Frame = Good "val \<times> int" | Garbled

instance Frame :: embeddable
proof
  have "
    inj (\<lambda>x. val_to_zfc_set (
      case x of Good x1 => encode (0 :: nat, encode x1) | Garbled => encode (1 :: nat, encode ())
    ))"
    sorry (*
      by (auto
        simp del: encode_def
        simp add: inj_def val_to_zfc_set_inject inj_eq [OF encode_injectivity]
        split: Frame.splits
      )
    *)
  then show "\<exists>f :: Frame \<Rightarrow> V. inj f"
    sorry (* by blast *)
qed

fun fits_Frame :: "Frame \<Rightarrow> bool" where
  "fits_Frame (Good x1) \<longleftrightarrow> 0 \<le> (snd x1) \<and> (snd x1) \<le> 1" |
  "fits_Frame Garbled \<longleftrightarrow> True"

section \<open>Functions\<close>

fun reverse :: "int list \<Rightarrow> int list" where
  "reverse xs = (case xs of [] => [] | x # rest' => reverse rest' @ [x])"
  for xs

section \<open>Typed Processes\<close>

definition
  link :: "(val \<times> int) channel \<Rightarrow> Frame channel \<Rightarrow> process"
where
  "link i o' =
    i \<triangleright>\<^sup>\<infinity> f :: val \<times> int. internal_choice
      (o' \<triangleleft> Good f) (o' \<triangleleft> Garbled)"

definition
  count :: "int \<Rightarrow> val channel \<Rightarrow> int channel \<Rightarrow> process"
where
  "count n tick b =
    \<nu> call :: int channel. (
      call \<triangleleft> n \<parallel>
      call \<triangleright>\<^sup>\<infinity> n :: int. tick \<triangleright> _ :: val. (
        b \<triangleleft> n \<parallel> call \<triangleleft> ((n + 1) mod 2)
      )
    )"
  for tick

section \<open>Claims\<close>

(* Stated for uniform inputs of the right types. *)
lemma mirror:
  fixes batch b :: "int list channel" and \<Gamma> :: input_set
  assumes "distinct [untyped batch, untyped b]"
  defines "
    \<Gamma> \<equiv> inputs_on batch (
      \<lambda>x.
        length x \<le> 1 \<and> (\<forall>y1 \<in> List.set x. 0 \<le> y1 \<and> y1 \<le> 1)
    ) \<union> inputs_on b \<top>"
  shows "
    \<box> (batch \<triangleright> xs :: int list. b \<triangleleft> reverse xs)
    \<sim>\<^bsub>\<Gamma>\<^esub>
    \<box> (batch \<triangleright> xs :: int list. b \<triangleleft> take (nat 1) xs)"
  (*
    thornx: proved (up to context).
    The relation, up to strong bisimilarity and context:
    Pair 1: (batch \<triangleright> xs. b \<triangleleft> (reverse xs), batch \<triangleright> xs. b
    \<triangleleft> (take 1 xs))
    - batch \<triangleright> [] on the left is answered by batch \<triangleright> []; the targets
      are alike.
    - batch \<triangleright> [0] on the left is answered by batch \<triangleright> [0]; the targets
      are alike.
    - batch \<triangleright> [1] on the left is answered by batch \<triangleright> [1]; the targets
      are alike.
    - batch \<triangleright> [] on the right is answered by batch \<triangleright> []; the targets
      are alike.
    - batch \<triangleright> [0] on the right is answered by batch \<triangleright> [0]; the targets
      are alike.
    - batch \<triangleright> [1] on the right is answered by batch \<triangleright> [1]; the targets
      are alike.
  *)
  sorry

(* Stated for uniform inputs of the right types. *)
lemma garbles:
  fixes a :: "val channel" and b :: "Frame channel" and \<Gamma> :: input_set
  assumes "distinct [untyped a, untyped b]"
  defines "\<Gamma> \<equiv> inputs_on a \<top> \<union> inputs_on b (\<lambda>x. fits_Frame x)"
  shows "
    \<not> (
      \<box> (
        \<nu> t :: (val \<times> int) channel. (
          a \<triangleright> x :: val. t \<triangleleft> (x, (0 :: int)) \<parallel> link t b
        )
      )
      \<approx>\<^bsub>\<Gamma>\<^esub>
      \<box> (a \<triangleright> x :: val. b \<triangleleft> Good (x, 0))
    )"
  (*
    thornx: proved.
    Witness: only the left side has the trace a \<triangleright> v1, b \<triangleleft> Garbled.
    - The left side does a \<triangleright> v1, reaching \<nu> t. (t
      \<triangleright>\<^sup>\<infinity> f. (b \<triangleleft> (Good f) u2295 b \<triangleleft>
      Garbled) \<parallel> t \<triangleleft> (v1, 0)); the other can follow, reaching b
      \<triangleleft> (Good (v1, 0)).
    - The left side does b \<triangleleft> Garbled, reaching \<zero>; the other cannot follow.
  *)
  sorry

(* Stated for uniform inputs of the right types. *)
lemma calls:
  fixes a b :: "val channel" and \<Gamma> :: input_set
  assumes "distinct [untyped a, untyped b]"
  defines "\<Gamma> \<equiv> inputs_on a \<top> \<union> inputs_on b \<top>"
  shows "
    \<box> (
      \<nu> r :: (val \<times> val channel) channel. (
        a \<triangleright> x :: val. \<nu> k :: val channel. (
          r \<triangleleft> (x, k) \<parallel>
          k \<triangleright>\<^sup>\<infinity> x' :: val. b \<triangleleft> x'
        ) \<parallel>
        r \<triangleright>\<^sup>\<infinity> (x :: val, back' :: val channel).
          back' \<triangleleft> x
      )
    )
    \<approx>\<^bsub>\<Gamma>\<^esub>
    \<box> (a \<triangleright> x :: val. b \<triangleleft> x)"
  (*
    thornx: proved (up to context).
    The relation, up to strong bisimilarity and context:
    Pair 1: (\<nu> r. (a \<triangleright> x. \<nu> k. (r \<triangleleft> (x, k) \<parallel> k
    \<rightarrow> b) \<parallel> r \<triangleright>\<^sup>\<infinity> (x, back). back
    \<triangleleft> x), a \<triangleright> x. b \<triangleleft> x)
    - a \<triangleright> v1 on the left is answered by a \<triangleright> v1; beside a common
      context that leaves pair 2.
    - a \<triangleright> v1 on the right is answered by a \<triangleright> v1, \<tau>, \<tau>; the
      targets are alike.
    Pair 2: (\<nu> k r. (r \<triangleright>\<^sup>\<infinity> (x, back). back \<triangleleft> x
    \<parallel> r \<triangleleft> (v1, k) \<parallel> k \<rightarrow> b), b \<triangleleft> v1)
    - \<tau> on the left is answered by no move; beside a common context that leaves pair 3.
    - b \<triangleleft> v1 on the right is answered by \<tau>, \<tau>, b \<triangleleft> v1; the
      targets are alike.
    Pair 3: (\<nu> k. (k \<rightarrow> b \<parallel> k \<triangleleft> v1), b \<triangleleft> v1)
    - \<tau> on the left is answered by no move; the targets are alike.
    - b \<triangleleft> v1 on the right is answered by \<tau>, b \<triangleleft> v1; the targets are
      alike.
  *)
  sorry

(* Stated for uniform inputs of the right types. *)
lemma counts:
  fixes tick :: "val channel" and b :: "int channel" and \<Gamma> :: input_set
  assumes "distinct [untyped tick, untyped b]"
  defines "\<Gamma> \<equiv> inputs_on tick \<top> \<union> inputs_on b \<top>"
  shows "
    \<box> (count 0 tick b)
    \<Turnstile>\<^bsub>\<Gamma>\<^esub>
    possibly (
      in_sequence [
        visible (actions_on Receiving tick \<top>),
        visible (actions_on Receiving tick \<top>),
        visible (actions_on Sending b (\<lambda>x. x = 1))
      ]
    ) \<top>"
  (*
    thornx: proved (model checking).
    Each run that the formula rules on stays within a closed set of 1 position, and each run that it
    asks for was replayed. Silent moves that nothing competes with are made at once.
  *)
  sorry

end
