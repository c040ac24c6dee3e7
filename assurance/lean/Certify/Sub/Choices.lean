import Certify.Lib.Sweep
import Certify.Sub.Chords
/-! Take or leave each choice in turn. A state lists the items that are left, and its cost includes their prices. -/
namespace Certify.Lines.Priced
variable (P : Priced) (limit : Int)

def hopeful (later : Table) (left : List Nat) (paid : Int) : Bool :=
  later[sumOf P.cells left]?.any fun chord => paid + chord.at (sumOf P.extra left) ≤ limit

/-- If no later choice has the same item, this one is `forced`. -/
def moves (x : Choice) (forced : Bool) (later : Table) : Sweep.Moves Int := fun left paid =>
  let taken := if x.item ∉ left then [] else
    let rest := left.erase x.item
    let t := P.length - sumOf P.cost rest
    if x.line.start ≤ t ∧ t ≤ x.line.stop then [(rest, paid + P.charge x t)] else []
  ((left, paid) :: taken).filter fun (left, paid) => !(forced && x.item ∈ left) && P.hopeful limit later left paid

/-- The table before some choices, and the moves for each of them. -/
def plan : List Choice → Table × List (Sweep.Moves Int)
  | [] => (P.table [], [])
  | x :: rest =>
    let (later, stages) := plan rest
    (P.extend x later, P.moves limit x (rest.all (·.item ≠ x.item)) later :: stages)

theorem plan_table {choices} : (P.plan limit choices).1 = P.table choices := by
  induction choices with
  | nil => rfl
  | cons x rest ih => exact congrArg (P.extend x) ih

def sweep : List (Sweep.Moves Int) → Sweep.Layer Int → Check (Sweep.Layer Int)
  | [], layer => pure layer
  | moves :: rest, layer =>
    if layer.size > Sweep.widest then bad s!"over {Sweep.widest} sets must be held" else sweep rest (Sweep.next moves layer)

variable {P limit} {t : Nat} {way choices : List Choice}

theorem sweep_reaches {layer final left paid} (wide : 0 < P.width) (among : way.Sublist choices) (touches : P.Touches t way)
    (ends : t + sumOf P.cost (itemsOf way) = P.length) (small : sumOf P.extra (itemsOf way) ≤ P.span)
    (same : left.Perm (itemsOf way)) (start : Sweep.Reaches layer left paid) (cheap : paid + P.net t way ≤ limit)
    (ran : sweep (P.plan limit choices).2 layer = .ok final) : Sweep.Reaches final [] (paid + P.net t way) := by
  induction choices generalizing way t layer left paid with
  | nil => cases among; cases ran; cases same.eq_nil; simpa [net] using start
  | cons x choices ih =>
    obtain ⟨low, found, lower⟩ := start
    simp only [plan, sweep, plan_table] at ran
    split at ran
    · cases ran
    -- Both taking and leaving go on with a way among the later choices, which no test removes.
    have go {way t left' paid'} (among : way.Sublist choices) (touches : P.Touches t way)
        (ends : t + sumOf P.cost (itemsOf way) = P.length) (small : sumOf P.extra (itemsOf way) ≤ P.span)
        (same : left'.Perm (itemsOf way)) (cheap : paid' + P.net t way ≤ limit)
        (move : (left', paid') = (left, low) ∨ x.item ∈ left ∧ left' = left.erase x.item ∧
          x.line.start ≤ t ∧ t ≤ x.line.stop ∧ paid' = low + P.charge x t) :
        Sweep.Reaches final [] (paid' + P.net t way) := by
      refine ih among touches ends small same (Sweep.next_reaches found (List.mem_filter.2 ⟨?_, ?_⟩)) cheap ran <;> clear ih ran
      · have : P.length - sumOf P.cost left' = t := by rw [sumOf_perm same]; omega
        rcases move with stays | ⟨mem, rfl, early, late, rfl⟩
        · exact stays ▸ .head _
        · simp [mem, this, early, late]
      · obtain ⟨chord, found, below⟩ := table_below wide among touches ends small
        have later (mem : x.item ∈ left') : ∃ y ∈ choices, y.item = x.item := List.mem_map.1 ((among.map _).subset (same.subset mem))
        simp only [hopeful, sumOf_perm same, found, Option.any_some, Bool.and_eq_true, decide_eq_true_eq]
        exact ⟨by by_cases mem : x.item ∈ left' <;> simp [mem, later], by omega⟩
    cases among with
    | cons _ among =>
      obtain ⟨least, found, below⟩ := go (paid' := low) among touches ends small same (by omega) (.inl rfl)
      exact ⟨least, found, by omega⟩
    | cons_cons _ among =>
      obtain ⟨mem, rest⟩ := List.cons_perm_iff_perm_erase.1 same.symm
      simp only [itemsOf, List.map_cons, sumOf_cons, net] at ends small cheap ⊢
      obtain ⟨least, found, below⟩ := go among touches.2 (by simpa [Nat.add_assoc]) (Nat.le_trans (Nat.le_add_left ..) small) rest.symm
        (by omega) (.inr ⟨mem, rfl, touches.1.1, touches.1.2, rfl⟩)
      exact ⟨least, found, by omega⟩

theorem net_eq : sumOf P.price (itemsOf way) + P.net t way = P.fine * P.time t way := by
  induction way generalizing t with
  | nil => rfl
  | cons x rest ih => have := @ih (t + P.cost x.item); simp only [net, charge, Problem.time, Line.at]; clear ih; grind

/-- The least time of a way, or `ceiling` if that is less. -/
def least (P : Problem) (valid : P.Valid) (price : Nat → Rat) (cells : Nat) (ceiling : Int) :
    Check { bound : Int // ∀ way, P.IsWay way → bound ≤ P.time 0 way } := do
  let width := max 1 ((P.length + cells - 1) / cells)
  if Sweep.widest < P.items.length * sumOf (P.cost · / width) P.items then bad s!"over {Sweep.widest} cells must be held"
  let span := sumOf (P.cost · % width) P.items
  let fine : Nat := 2 ^ 32 * (span + 1)
  let prices := Array.ofFn (n := P.items.foldl max 0 + 1) fun j => (fine * price j).floor.toNat
  let Q : Priced := ⟨P, (prices.getD · 0), fine, width, span⟩
  match ran : sweep (Q.plan (fine * (ceiling - 1)) P.choices).2 {(P.items, (sumOf Q.price P.items : Int))} with
  | .error failure => throw failure
  | .ok final => return ⟨final[([] : List Nat)]?.elim ceiling fun low => min ceiling (low / fine), fun way isWay => by
    obtain ⟨best, among, all, touches, better⟩ := isWay.improve valid
    by_cases high : ceiling ≤ P.time 0 best
    · cases final[([] : List Nat)]? <;> simp only [Option.elim] <;> omega
    have whole : sumOf Q.price P.items + Q.net 0 best = fine * P.time 0 best := sumOf_perm all ▸ net_eq (P := Q)
    obtain ⟨low, found, below⟩ := sweep_reaches (P := Q) (ran := ran) (Nat.le_max_left ..) among touches
      ((Nat.zero_add _).trans (sumOf_perm all)) (Nat.le_of_eq (sumOf_perm all)) all.symm (paid := sumOf Q.price P.items) ⟨_, by simp, Int.le_refl _⟩
      (whole ▸ Int.mul_le_mul_of_nonneg_left (by omega) (by omega))
    have : low / fine ≤ P.time 0 best := Int.ediv_le_of_le_mul (by omega) (by rwa [Int.mul_comm, ← whole])
    rw [found, Option.elim]; omega⟩

end Certify.Lines.Priced
