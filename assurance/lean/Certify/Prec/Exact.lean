import Certify.Lib.Sweep
import Certify.Prec.Forest
import Certify.Prec.Needs
/-! The exact rule for any order. It runs backwards: from the Hider's whole support, take off the member found last. -/
namespace Certify.Prec

def bits (set : List Nat) : Nat := set.foldr (fun i rest => 2 ^ i ||| rest) 0

theorem testBit_bits {set : List Nat} {i : Nat} : (bits set).testBit i ↔ i ∈ set := by
  induction set <;> simp_all [bits, Nat.testBit_two_pow, eq_comm (a := i)]

/-- `ancestors j` marks what must strictly precede `j`, and `relevant` lists all that the support needs. -/
def lastMoves (c w : Nat → Rat) (ancestors : Nat → Nat) (relevant : List Nat) : Sweep.Moves (List Nat) Rat := fun set sum =>
  let forced := set.foldr (ancestors · ||| ·) 0
  let needed := forced ||| bits set
  let time := total (relevant.filter needed.testBit) c
  (set.filter (!forced.testBit ·)).map fun j => (set.erase j, sum + w j * time)

theorem testBit_forced {ancestors : Nat → Nat} {set : List Nat} {i : Nat} :
    (set.foldr (ancestors · ||| ·) 0).testBit i ↔ ∃ j ∈ set, (ancestors j).testBit i := by
  induction set <;> simp_all

theorem pairwise_earlier {order : List Nat} (once : order.Nodup) : order.Pairwise fun i j => i ∈ earlier order j := by
  induction order with
  | nil => exact .nil
  | cons k rest ih => exact .cons (by grind) ((ih (by grind)).imp_of_mem (by grind))

theorem lastMoves_sound {n : Nat} {c w : Nat → Rat} {ancestors relevant} {order : List Nat} {result}
    (costs : ∀ j < n, 0 ≤ c j) (hw : ∀ j < n, 0 ≤ w j) (isOrder : IsOrder n order) (once : relevant.Nodup)
    (ahead : ∀ j < n, ∀ i, (ancestors j).testBit i → i ∈ earlier order j) {support : List Nat}
    (isSupport : support = (List.range n).filter (w · ≠ 0))
    (ran : Sweep.run (lastMoves c w ancestors relevant) support.length {(support, 0)} = result) :
    result.getD 0 ≤ dot n w (finish c order) := by
  let steps := (order.filter (w · ≠ 0)).reverse
  have same : support.Perm steps := isSupport ▸ (isOrder.filter _).symm.trans (List.reverse_perm _).symm
  rw [same.length_eq] at ran
  obtain ⟨low, rfl, good⟩ := Sweep.run_good (s := support) (cost := 0) (ran := ran)
    (Good := fun steps set sum => set.Perm steps ∧ (∀ j ∈ steps, j < n) ∧ steps.Pairwise (fun j i => i ∈ earlier order j) ∧
      sum + ∑ j ∈ steps, w j * finish c order j ≤ dot n w (finish c order))
    (fun last rest set sum ⟨same, inside, sorted, cheap⟩ => by
      rw [List.pairwise_cons] at sorted
      have byLast j (hj : j ∈ set) : j = last ∨ j ∈ earlier order last := (List.mem_cons.1 (same.subset hj)).imp_right (sorted.1 j)
      have forced i (h : (set.foldr (ancestors · ||| ·) 0).testBit i) : i ∈ earlier order last := by
        obtain ⟨j, hj, marked⟩ := testBit_forced.1 h
        have first := ahead j (inside j (same.subset hj)) i marked
        exact (byLast j hj).elim (· ▸ first) (earlier_trans first)
      refine ⟨_, List.mem_map_of_mem (a := last) (List.mem_filter.2 ⟨same.mem_iff.2 (by simp), ?_⟩), fun low lower =>
        ⟨by simpa using same.erase last, fun j hj => inside j (.tail _ hj), sorted.2, ?_⟩⟩
      · simpa using mt (forced last) not_earlier_self
      · have := Rat.mul_le_mul_of_nonneg_left (hc := hw last (inside _ (.head _))) <|
          total_le_finish costs isOrder (inside _ (.head _))
            (once.sublist (List.filter_sublist (p := (set.foldr (ancestors · ||| ·) 0 ||| bits set).testBit))) fun i hi => by
          simp only [List.mem_filter, Nat.testBit_or, Bool.or_eq_true, testBit_bits] at hi
          exact hi.2.elim (.inr <| forced i ·) (byLast i)
        simp only [total_cons] at cheap lower
        clear ran ahead forced byLast
        grind)
    (fun _ _ good => good.1.eq_nil) (by simp)
    ⟨same, by simp +contextual [steps, isOrder.mem], List.pairwise_reverse.2 ((pairwise_earlier isOrder.nodup).filter _), by
      rw [Rat.zero_add, ← total_perm same, isSupport, total_filter]
      exact total_le fun j _ => by by_cases zero : w j = 0 <;> simp [zero]⟩
  simpa [Rat.add_zero] using good.2.2.2

variable (g : Prec) (costs : ∀ j < g.names.size, 0 ≤ g.cost j)

def bySets : Rule g.rules := fun w hw => do
  let n := g.names.size
  let ⟨needs, closed⟩ ← g.closure
  let support := (List.range n).filter (w · ≠ 0)
  let ancestors := Array.ofFn (n := n) fun j => if w j = 0 then 0 else bits ((needs j).filter (· ≠ j.val))
  let relevant := (List.range n).filter (bits (support.flatMap needs)).testBit
  let result := Sweep.run (lastMoves g.cost w (ancestors.getD · 0) relevant) support.length {(support, 0)}
  return ⟨result.getD 0, fun order ⟨isOrder, respects⟩ =>
    lastMoves_sound costs hw isOrder (List.nodup_range.sublist List.filter_sublist) (isSupport := rfl) (ran := rfl) fun j (hj : j < n) i marked => by
      simp only [ancestors, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, hj, dite_true, Option.getD_some] at marked
      split at marked
      · simp at marked
      · rw [testBit_bits, List.mem_filter, (closed j hj).2] at marked
        exact (needs_earlier respects marked.1).resolve_left (by simpa using marked.2)⟩

def exact : Rule g.rules := .inWholeNumbers <|
  match forest? g.names.size g.before, forest? g.names.size (g.before.map Prod.swap) with
  | some parent, _ => g.forwards costs parent
  | _, some child => g.backwards costs child
  | _, _ => g.bySets costs

end Certify.Prec
