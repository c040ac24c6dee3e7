import Certify.Lib.Sweep
import Certify.Sub.Chords
import Certify.Sub.Digits
/-! Take or leave each choice in turn, and keep the least cost of each state. It includes the prices of the items left. -/
namespace Certify.Lines

/-- The items that are left, as three sums over them. -/
structure State where
  (code cells extra : Nat)
  deriving DecidableEq, Hashable

/-- One choice, with all that its moves need. It is `forced` if no later choice has the same item. -/
structure Stage where
  line : Line
  item : State
  (radix length width : Nat)
  (fixed rate : Int)
  forced : Bool
  later : Table

def Stage.holds (s : Stage) (left : State) : Bool := left.code / s.item.code % s.radix ≠ 0

def Stage.taking (s : Stage) (left : State) (paid : Int) : List (State × Int) :=
  let rest : State := ⟨left.code - s.item.code, left.cells - s.item.cells, left.extra - s.item.extra⟩
  let t := s.length - (rest.cells * s.width + rest.extra)
  if s.holds left ∧ s.line.start ≤ t ∧ t ≤ s.line.stop then [(rest, paid + (s.fixed + s.rate * t))] else []

def Stage.keeps (s : Stage) (limit : Int) (left : State) (paid : Int) : Bool :=
  !(s.forced && s.holds left) && s.later[left.cells]?.any fun chord => paid + chord.at left.extra ≤ limit

def sweep (limit : Int) : List Stage → Sweep.Layer State Int → Sweep.Layer State Int
  | [], layer => layer
  | s :: rest, layer =>
    sweep limit rest (Sweep.next (fun left paid => ((left, paid) :: s.taking left paid).filter fun m => s.keeps limit m.1 m.2) layer)

namespace Priced
variable (P : Priced)

def state (left : List Nat) : State := ⟨sumOf (place P.items) left, sumOf P.cells left, sumOf P.extra left⟩

def stage (x : Choice) (rest : List Choice) (later : Table) : Stage :=
  ⟨x.line, P.state [x.item], radix P.items x.item, P.length, P.width, P.charge x 0, P.fine * P.rate x, rest.all (·.item ≠ x.item), later⟩

/-- The table before some choices, and their stages. -/
def plan : List Choice → Table × List Stage
  | [] => (P.table [], [])
  | x :: rest => let (later, stages) := plan rest; (P.extend x later, P.stage x rest later :: stages)

variable {P} {t : Nat} {limit paid : Int} {x : Choice} {way choices : List Choice} {later : Table}

theorem plan_table : (P.plan choices).1 = P.table choices := by
  induction choices with
  | nil => rfl
  | cons x rest ih => exact congrArg (P.extend x) ih

/-- The end of a way that touches the curve, from time `t`. -/
structure Ending (P : Priced) (t : Nat) (way : List Choice) : Prop where
  touches : P.Touches t way
  ends : t + sumOf P.cost (itemsOf way) = P.length
  small : sumOf P.extra (itemsOf way) ≤ P.span
  part : ∀ j, (itemsOf way).count j ≤ P.items.count j

theorem Ending.tail (h : P.Ending t (x :: way)) : P.Ending (t + P.cost x.item) way :=
  ⟨h.touches.2, (Nat.add_assoc ..).trans h.ends, Nat.le_trans (Nat.le_add_left ..) h.small, fun j => Nat.le_trans List.count_le_count_cons (h.part j)⟩

theorem Ending.holds (h : P.Ending t way) : (P.stage x choices later).holds (P.state (itemsOf way)) = decide (x.item ∈ itemsOf way) := by
  simp only [Stage.holds, stage, state, sumOf_cons, sumOf_nil, Nat.add_zero, digit h.part, ne_eq, List.count_eq_zero, Decidable.not_not]

theorem Ending.taken (h : P.Ending t (x :: way)) : (P.stage x choices later).taking (P.state (itemsOf (x :: way))) paid =
    [(P.state (itemsOf way), paid + P.charge x (t + P.cost x.item : Nat))] := by
  have now : P.length - sumOf P.cost (itemsOf way) = t + P.cost x.item := by have := h.tail.ends; omega
  rw [Stage.taking, h.holds]
  simp [stage, state, ← cost_eq, now, h.touches.1, charge, Problem.rate]
  clear now h; grind

theorem Ending.kept (h : P.Ending t way) (wide : 0 < P.width) (among : way.Sublist choices) (cheap : paid + P.net t way ≤ limit) :
    (P.stage x choices (P.table choices)).keeps limit (P.state (itemsOf way)) paid := by
  obtain ⟨chord, found, below⟩ := table_below wide among h.touches h.ends h.small
  have again (mem : x.item ∈ itemsOf way) : ∃ y ∈ choices, y.item = x.item := List.mem_map.1 ((among.map _).subset mem)
  rw [Stage.keeps, h.holds]
  simp only [stage, state, found, Option.any_some, Bool.and_eq_true]
  exact ⟨by by_cases mem : x.item ∈ itemsOf way <;> simp [-List.mem_map, mem, again], decide_eq_true (by omega)⟩

theorem Ending.swept {layer final} (h : P.Ending t way) (wide : 0 < P.width) (among : way.Sublist choices)
    (start : Sweep.Reaches layer (P.state (itemsOf way)) paid) (cheap : paid + P.net t way ≤ limit)
    (ran : sweep limit (P.plan choices).2 layer = final) : Sweep.Reaches final (P.state []) (paid + P.net t way) := by
  induction among generalizing t layer paid with
  | slnil => cases ran; simpa [net, plan, sweep] using start
  | cons x among ih =>
    obtain ⟨low, found, lower⟩ := start
    simp only [plan, sweep, plan_table] at ran
    obtain ⟨least, found, below⟩ := ih (paid := low) (ran := ran) h
      (Sweep.next_reaches found (by simp [h.kept (paid := low) (limit := limit) wide among (by omega)])) (by omega)
    exact ⟨least, found, by omega⟩
  | @cons_cons rest _ x among ih =>
    obtain ⟨low, found, lower⟩ := start
    simp only [plan, sweep, plan_table, net] at ran cheap ⊢
    have cheap : low + P.charge x (t + P.cost x.item : Nat) + P.net (t + P.cost x.item) rest ≤ limit := by omega
    obtain ⟨least, found, below⟩ := ih h.tail (cheap := cheap) (ran := ran)
      (Sweep.next_reaches found (by rw [h.taken]; exact List.mem_filter.2 ⟨.tail _ (.head _), h.tail.kept wide among cheap⟩))
    exact ⟨least, found, by omega⟩

theorem net_eq : sumOf P.price (itemsOf way) + P.net t way = P.fine * P.time t way := by
  induction way generalizing t with
  | nil => rfl
  | cons x rest ih => have := @ih (t + P.cost x.item); simp only [net, charge, Problem.time, Line.at]; clear ih; grind

/-- The least time of a way, or `ceiling` if that is less. -/
def least (P : Problem) (valid : P.Valid) (price : Nat → Rat) (cells : Nat) (ceiling : Int) :
    { bound : Int // ∀ way, P.IsWay way → bound ≤ P.time 0 way } :=
  let width := max 1 ((P.length + cells - 1) / cells)
  let span := sumOf (P.cost · % width) P.items
  let fine : Nat := 2 ^ 32 * (span + 1)
  let prices := Array.ofFn (n := P.items.foldl max 0 + 1) fun j => (fine * price j).floor.toNat
  let Q : Priced := ⟨P, (prices.getD · 0), fine, width, span⟩
  let final := sweep (fine * (ceiling - 1)) (Q.plan P.choices).2 {(Q.state P.items, (sumOf Q.price P.items : Int))}
  ⟨final[Q.state []]?.elim ceiling fun low => min ceiling (low / fine), fun way isWay => by
    obtain ⟨best, among, all, touches, better⟩ := isWay.improve valid
    by_cases high : ceiling ≤ P.time 0 best
    · cases final[Q.state []]? <;> simp only [Option.elim] <;> omega
    have whole : sumOf Q.price P.items + Q.net 0 best = fine * P.time 0 best := sumOf_perm all ▸ net_eq (P := Q)
    have ending : Q.Ending 0 best :=
      ⟨touches, (Nat.zero_add _).trans (sumOf_perm all), Nat.le_of_eq (sumOf_perm all), fun j => Nat.le_of_eq (all.count_eq j)⟩
    obtain ⟨low, found, below⟩ := ending.swept (paid := sumOf Q.price P.items) (final := final) (ran := rfl) (Nat.le_max_left ..) among
      ⟨_, by simp [state, sumOf_perm all], Int.le_refl _⟩ (whole ▸ Int.mul_le_mul_of_nonneg_left (by omega) (by omega))
    have : low / fine ≤ P.time 0 best := Int.ediv_le_of_le_mul (by omega) (by rwa [Int.mul_comm, ← whole])
    rw [found, Option.elim]; omega⟩

end Certify.Lines.Priced
