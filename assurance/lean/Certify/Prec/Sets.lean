import Certify.Prec.Claims
import Certify.Prec.Exact
import Certify.Prec.Floor
import Certify.Prec.Steps
/-! The rule `sets`: the quickest way to pay all that the Hider's locations need, dropping those that must reach a ceiling. -/
namespace Certify.Prec
variable {n : Nat} {w : Nat → Rat} {p : Nat → Bool} {order : List Nat}

theorem waiting_le_own {e : Nat} (hw : ∀ j ∈ order, 0 ≤ w j) (ahead : ∀ j ∈ order, p j → e = j ∨ e ∈ earlier order j) :
    waiting w p order ≤ waiting w (· == e) order := by
  induction order with
  | nil => exact Rat.le_refl
  | cons k rest ih =>
    by_cases same : k = e
    · simpa [waiting, same] using (waiting_range (p := p) hw).2
    · have := ih (by grind) (by grind)
      grind [waiting]

theorem delay_eq_waiting {c : Nat → Rat} (once : order.Nodup) : delay c w order = ∑ e ∈ order, c e * waiting w (· == e) order := by
  induction order with
  | nil => rfl
  | cons k rest ih =>
    have later : ∑ e ∈ rest, c e * waiting w (· == e) (k :: rest) = ∑ e ∈ rest, c e * waiting w (· == e) rest :=
      total_congr (by grind [waiting])
    rw [delay, total_cons, ih (by grind), later]
    simp [waiting]

/-- A part for each location that has a cost and a user. -/
def partsOf (n : Nat) (c : Nat → Rat) (users : Nat → List Nat) (unit : Rat) : List Part :=
  ((List.range n).filter fun e => c e ≠ 0 ∧ users e ≠ []).zipIdx.map fun e => ⟨c e.1, users e.1, roundDown unit (c e.1), e.2⟩

theorem partsOf_le {c users unit} (hw : ∀ j ∈ order, 0 ≤ w j) (costs : ∀ e < n, 0 ≤ c e) (isOrder : IsOrder n order)
    (ahead : ∀ e, ∀ j ∈ users e, e = j ∨ e ∈ earlier order j) : toCome w order (partsOf n c users unit) (·.cost) ≤ dot n w (finish c order) := by
  rw [isOrder.dot_finish, delay_eq_waiting isOrder.nodup, total_perm isOrder, toCome, partsOf, total_map,
    ← total_map (h := Prod.fst) (f := fun e => c e * waiting w (users e).contains order), List.zipIdx_map_fst]
  refine Rat.le_trans (filter_le fun e he => Rat.mul_nonneg (costs e (List.mem_range.1 he)) (waiting_range hw).1) (total_le fun e he => ?_)
  exact Rat.mul_le_mul_of_nonneg_left (waiting_le_own hw fun j _ used => ahead e j (by simpa using used)) (costs e (List.mem_range.1 he))

variable (g : Prec) (costs : ∀ j < g.names.size, 0 ≤ g.cost j)

def sets (json : Json) : Rule g.rules := .inWholeNumbers fun w hw => do
  json.only ["rule", "time"]
  let time ← json.read "time" Json.number
  if time < 0 then bad "time: it must be at least 0"
  let n := g.names.size
  let ⟨needs, closed⟩ ← g.closure
  let users := (List.range n).filter (w · ≠ 0)
  let weight := total (List.range n) w
  -- A cost times a weight or a claim stays below 2^63.
  let weightUnit := weight / 2 ^ 29
  let costUnit := total (List.range n) g.cost / 2 ^ 32
  let weights := Array.ofFn (n := n) fun j => roundDown weightUnit (w j)
  let parts := partsOf n g.cost (fun e => users.filter fun j => (needs j).contains e) costUnit
  let masks := Array.ofFn (n := n) fun j => if w j = 0 then 0 else bits ((parts.filter (·.users.contains j)).map (·.index))
  let ⟨marks⟩ ← ensureEach users (fun j => ∀ e ∈ parts, (masks.getD j 0).testBit e.index = e.users.contains j) fun _ => .badInput "two parts have one place"
  let ceiling := time * weight
  let unit := weightUnit * costUnit
  let floats : FloatArray := ⟨weights.map (·.toFloat)⟩
  let hopeless (unpaid : List Part) (sum : Rat) : Bool :=
    ceiling ≤ sum + unit * floor n users weights (evenClaims users floats unpaid) unpaid
  return ⟨quickest (steps w users parts (masks.getD · 0) hopeless) parts.length ceiling, fun order ⟨isOrder, respects⟩ => by
    have hw' : ∀ j ∈ order, 0 ≤ w j := fun j hj => hw j (isOrder.mem.1 hj)
    have coarse : 0 ≤ weightUnit := div_nonneg (total_nonneg fun j hj => hw j (List.mem_range.1 hj)) (by decide +kernel)
    have some : users.Sublist (List.range n) := List.filter_sublist
    have valid e (he : e ∈ parts) : 0 ≤ e.cost ∧ e.users ≠ [] ∧ e.users.Sublist users ∧ costUnit * e.rounded ≤ e.cost := by
      obtain ⟨e, listed, rfl⟩ := List.mem_map.1 he
      obtain ⟨inside, used⟩ := List.mem_filter.1 (List.fst_mem_of_mem_zipIdx listed)
      have cost := costs _ (List.mem_range.1 inside)
      exact ⟨cost, (of_decide_eq_true used).2, List.filter_sublist, roundDown_le cost⟩
    refine Rat.le_trans (quickest_le hw' isOrder some (fun e he => let v := valid e he; ⟨v.1, v.2.1, v.2.2.1.subset⟩) marks fun unpaid inside sum lost => ?_)
      (partsOf_le hw' costs isOrder fun e j hj => ?_)
    · refine Rat.le_trans (of_decide_eq_true lost) (Rat.add_le_add_left.2 (Rat.le_trans (Rat.mul_le_mul_of_nonneg_left
        (floor_le isOrder some fun e he => (valid e (inside he)).2.2.1.trans some) ?_) (toCome_rounded coarse (fun j hj => ?_)
        fun e he => let v := valid e (inside he); ⟨v.1, v.2.2.2⟩)))
      · exact Rat.mul_nonneg coarse (div_nonneg (total_nonneg fun e he => costs e (List.mem_range.1 he)) (by decide +kernel))
      · have inside : j < n := isOrder.mem.1 hj
        simpa [weights, inside] using roundDown_le (unit := weightUnit) (hw' j hj)
    · obtain ⟨user, needed⟩ := List.mem_filter.1 hj
      exact needs_earlier respects (((closed j (List.mem_range.1 (some.subset user))).2 e).1 (by simpa using needed))⟩

end Certify.Prec
