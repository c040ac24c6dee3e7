import Certify.Lib.Sweep
import Certify.Prec.Shares
/-! The sweep of the rule `sets`. A state marks the parts that are paid, and a step pays all that one user needs. -/
namespace Certify.Prec
variable {n : Nat} {w : Nat → Rat} {p : Nat → Bool} {order users : List Nat} {parts : List Part}

/-- While the first of some locations is served, all of them wait. -/
theorem first_waits (hw : ∀ j ∈ order, 0 ≤ w j) (some : ∃ j ∈ order, p j) :
    ∃ j ∈ order, p j ∧ ∀ q : Nat → Bool, q j → total (order.filter p) w ≤ waiting w q order := by
  induction order with
  | nil => simp at some
  | cons k rest ih =>
    have later : ∀ j ∈ rest, 0 ≤ w j := fun j hj => hw j (.tail _ hj)
    have := filter_le (p := p) later
    by_cases first : p k
    · exact ⟨k, .head _, first, by grind [waiting]⟩
    · obtain ⟨j, hj, chosen, waits⟩ := ih later (by grind)
      exact ⟨j, .tail _ hj, chosen, fun q used => by have := waits q used; have := hw k (.head _); grind [waiting]⟩

/-- A step that pays `k` parts takes `k` layers, and a state counts those that it must still idle.
So all the ways to a set meet in one layer, and the set is tested once. -/
def steps (w : Nat → Rat) (users : List Nat) (parts : List Part) (needs : Nat → Nat) (hopeless : List Part → Rat → Bool) :
    Sweep.Moves (Nat × Nat) Rat
  | (idle + 1, paid), sum => [((idle, paid), sum)]
  | (0, paid), sum =>
    let unpaid := parts.filter (!paid.testBit ·.index)
    if hopeless unpaid sum then [] else
    let unfound := users.filter fun j => unpaid.any (·.users.contains j)
    let weight := total unfound w
    unfound.map fun j =>
      let due := unpaid.filter (·.users.contains j)
      ((due.length - 1, paid ||| needs j), sum + total due (·.cost) * weight)

/-- Any order begins with some step. -/
theorem first_step (hw : ∀ j ∈ order, 0 ≤ w j) (isOrder : IsOrder n order) (some : users.Sublist (List.range n))
    (valid : ∀ e ∈ parts, 0 ≤ e.cost ∧ e.users ≠ [] ∧ e.users ⊆ users) (left : parts ≠ []) :
    let unfound := users.filter fun j => parts.any (·.users.contains j)
    ∃ j ∈ unfound, total (parts.filter (·.users.contains j)) (·.cost) * total unfound w +
      toCome w order (parts.filter (!·.users.contains j)) (·.cost) ≤ toCome w order parts (·.cost) := by
  intro unfound
  have same := filter_contains (l := unfound) isOrder (List.filter_sublist.trans some)
  obtain ⟨e, he⟩ := List.exists_mem_of_ne_nil _ left
  obtain ⟨i, hi⟩ := List.exists_mem_of_ne_nil _ (valid e he).2.1
  have needy : i ∈ unfound := List.mem_filter.2 ⟨(valid e he).2.2 hi, by simpa using ⟨e, he, hi⟩⟩
  obtain ⟨j, _, hj, waits⟩ := first_waits (p := unfound.contains) hw ⟨i, List.mem_filter.1 (same.symm.subset needy)⟩
  refine ⟨j, by simpa using hj, ?_⟩
  rw [← total_perm same]
  generalize total (order.filter _) w = weight at waits
  rw [← total_mul_right, toCome, total_filter, total_filter, ← total_add]
  refine total_le fun e he => ?_
  cases used : e.users.contains j
  · simp [Rat.zero_add]
  · simpa [Rat.add_zero] using Rat.mul_le_mul_of_nonneg_left (waits _ used) (valid e he).1

/-- The least time of a way that is never hopeless, or `ceiling` if that is less. -/
def quickest (moves : Sweep.Moves (Nat × Nat) Rat) (parts : Nat) (ceiling : Rat) : Rat :=
  (ceiling :: (Sweep.after moves parts {((0, 0), 0)}).toList.map (·.2)).min (by simp)

theorem quickest_le {needs hopeless ceiling} (hw : ∀ j ∈ order, 0 ≤ w j) (isOrder : IsOrder n order) (some : users.Sublist (List.range n))
    (valid : ∀ e ∈ parts, 0 ≤ e.cost ∧ e.users ≠ [] ∧ e.users ⊆ users)
    (marks : ∀ j ∈ users, ∀ e ∈ parts, Nat.testBit (needs j) e.index = e.users.contains j)
    (sure : ∀ unpaid ⊆ parts, ∀ sum, hopeless unpaid sum = true → ceiling ≤ sum + toCome w order unpaid (·.cost)) :
    quickest (steps w users parts needs hopeless) parts.length ceiling ≤ toCome w order parts (·.cost) := by
  generalize whole : toCome w order parts _ = time
  by_cases high : ceiling ≤ time
  · exact Rat.le_trans (List.min_le_of_mem (.head _)) high
  let left (paid : Nat) := parts.filter (!paid.testBit ·.index)
  have inside paid : left paid ⊆ parts := List.filter_sublist.subset
  have all : left 0 = parts := by simp [left]
  obtain ⟨last, low, found, none, cheap⟩ := Sweep.after_good (moves := steps w users parts needs hopeless)
    (steps := List.range parts.length) (s := (0, 0)) (cost := 0) (layer := {((0, 0), 0)})
    (Good := fun layers s sum => s.1 + (left s.2).length = layers.length ∧ sum + toCome w order (left s.2) (·.cost) ≤ time)
    (fun _ rest ⟨idle, paid⟩ sum ⟨count, cheap⟩ => by
      simp only [List.length_cons] at count cheap
      cases idle with
      | succ idle => exact ⟨_, .head _, fun _ lower => ⟨by simp only; omega, Rat.le_trans (Rat.add_le_add_right.2 lower) cheap⟩⟩
      | zero =>
        obtain ⟨j, hj, first⟩ := first_step (parts := left paid) hw isOrder some (fun e he => valid e (inside _ he)) (List.ne_nil_of_length_pos (by omega))
        have next : left (paid ||| needs j) = (left paid).filter (!·.users.contains j) := by
          rw [List.filter_filter]
          exact List.filter_congr fun e he => by rw [Nat.testBit_or, marks j (List.mem_filter.1 hj).1 e he, Bool.not_or, Bool.and_comm]
        rw [steps, if_neg fun lost => high (Rat.le_trans (sure _ (inside paid) _ lost) cheap)]
        refine ⟨_, List.mem_map_of_mem hj, fun _ lower => ?_⟩
        simp only [next]
        refine ⟨?_, Rat.le_trans (Rat.add_le_add_right.2 lower) (Rat.add_assoc .. ▸ Rat.le_trans (Rat.add_le_add_left.2 first) cheap)⟩
        have := (List.filter_append_perm (·.users.contains j) (left paid)).length_eq
        have := List.length_filter_pos_iff.2 (List.any_eq_true.1 (List.mem_filter.1 hj).2)
        simp only [List.length_append, left] at *
        omega)
    (by simp) (by simp [all, whole, Rat.zero_add])
  rw [List.eq_nil_of_length_eq_zero (Nat.eq_zero_of_add_eq_zero_left none), toCome, total_nil, Rat.add_zero] at cheap
  rw [List.length_range] at found
  exact Rat.le_trans (List.min_le_of_mem (.tail _ (List.mem_map_of_mem (a := (last, low)) (Std.HashMap.mem_toList_iff_getElem?_eq_some.2 found)))) cheap

end Certify.Prec
