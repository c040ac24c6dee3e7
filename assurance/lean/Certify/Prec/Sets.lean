import Certify.Prec.Exact
import Certify.Prec.Shares
/-! The rule `sets`. A state lists the locations that are still unpaid, and a move pays all that one user needs. -/
namespace Certify.Prec
variable {n : Nat} {w : Nat → Rat} {p q : Nat → Bool} {order : List Nat}

theorem filter_le (hw : ∀ j ∈ order, 0 ≤ w j) : total (order.filter p) w ≤ total order w := by
  rw [total_filter]; exact total_le (by grind)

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

/-- The moves from a state, unless `floor` shows that it must reach the ceiling. -/
def nextMoves (n : Nat) (w : Nat → Rat) (part : Nat → Part) (floor : List Nat → Rat) (ceiling : Rat) : Sweep.Moves (List Nat) Rat := fun unpaid sum =>
  if ceiling ≤ sum + floor unpaid then [] else
  let unfound := (List.range n).filter fun j => unpaid.any (fun e => (part e).uses j)
  let weight := total unfound w
  if unfound.isEmpty then [([], sum)] else unfound.map fun j =>
    (unpaid.filter (fun e => !(part e).uses j), sum + ∑ e ∈ unpaid.filter (fun e => (part e).uses j), (part e).cost * weight)

theorem nextMoves_sound {part : Nat → Part} {floor ceiling result} {start : List Nat} (hw : ∀ j < n, 0 ≤ w j) (isOrder : IsOrder n order)
    (costs : ∀ e, 0 ≤ (part e).cost) (low : ∀ unpaid, floor unpaid ≤ toCome w order (unpaid.map part))
    (ran : Sweep.run (nextMoves n w part floor ceiling) start.length {(start, 0)} = .ok result) :
    min ceiling (result.getD ceiling) ≤ toCome w order (start.map part) := by
  have hw' : ∀ j ∈ order, 0 ≤ w j := fun j hj => hw j (isOrder.mem.1 hj)
  generalize whole : toCome w order (start.map part) = time
  by_cases high : ceiling ≤ time
  · grind
  obtain ⟨least, rfl, good⟩ := Sweep.run_good (s := start) (cost := 0) (ran := ran)
    (Good := fun steps unpaid sum => unpaid.length ≤ steps.length ∧ sum + toCome w order (unpaid.map part) ≤ time)
    (fun _ rest unpaid sum ⟨short, cheap⟩ => by
      have kept : ¬ ceiling ≤ sum + floor unpaid := by have := low unpaid; clear ran low; grind
      simp only [nextMoves, kept, if_false]
      simp only [toCome, total_map] at cheap ⊢
      clear ran low whole
      split
      · have := total_nonneg (l := unpaid) fun e _ => Rat.mul_nonneg (costs e) (waiting_range (p := (part e).uses) hw').1
        exact ⟨_, .head _, fun lower below => ⟨by simp, by simp only [total_nil] at below ⊢; grind⟩⟩
      · next some =>
        obtain ⟨j, hj, needy, waits⟩ := first_waits (p := fun j => unpaid.any (fun e => (part e).uses j)) hw' (by simpa [isOrder.mem] using some)
        rw [total_perm (isOrder.filter _)] at waits
        refine ⟨_, List.mem_map_of_mem (a := j) (List.mem_filter.2 ⟨isOrder.subset hj, needy⟩), fun lower below => ⟨?_, ?_⟩⟩
        · have : (unpaid.filter (fun e => !(part e).uses j)).length < unpaid.length := List.length_filter_lt_length_iff_exists.2 (by simpa using needy)
          simp only [List.length_cons] at short ⊢
          omega
        · generalize total (List.filter _ (List.range n)) w = weight at waits below
          have : ∑ e ∈ unpaid.filter (fun e => (part e).uses j), (part e).cost * weight +
              ∑ e ∈ unpaid.filter (fun e => !(part e).uses j), (part e).cost * waiting w (part e).uses order ≤
              ∑ e ∈ unpaid, (part e).cost * waiting w (part e).uses order := by
            rw [total_filter, total_filter, ← total_add]
            refine total_le fun e _ => ?_
            cases used : (part e).uses j
            · simp [Rat.zero_add]
            · simpa [Rat.add_zero] using Rat.mul_le_mul_of_nonneg_left (waits _ used) (costs e)
          clear waits some needy
          simp only at below ⊢
          grind)
    (fun _ _ good => by simpa using good.1) (by simp) ⟨Nat.le_refl _, by simp [whole, Rat.zero_add]⟩
  have : least ≤ time := by simpa [toCome, Rat.add_zero] using good.2
  simp only [Option.getD_some]
  clear ran low
  grind

/-- A float of about this size, relative to `top`. -/
def relative (x top : Rat) : Float := Float.ofInt (x / top * 2 ^ 200).floor / 2 ^ 200.0

/-- Costs are made large, so that little is lost when their shares are rounded down. -/
def fine : Rat := 2 ^ 100

variable (g : Prec) (costs : ∀ j < g.names.size, 0 ≤ g.cost j)

def sets (json : Json) : Rule g.rules := .inWholeNumbers fun w hw => do
  json.only ["rule", "time"]
  let time ← json.read "time" Json.number
  if time < 0 then bad "time: it must be at least 0"
  let n := g.names.size
  let ⟨needs, closed⟩ ← g.closure
  let masks := Array.ofFn (n := n) fun j => if w j = 0 then 0 else bits (needs j)
  let uses e j := (masks.getD j 0).testBit e
  let parts := Array.ofFn (n := n) fun e => Part.mk (fine * g.cost e) (uses e) ((List.range n).filter (uses e))
  let part e := parts.getD e ⟨0, fun _ => false, []⟩
  have valid e : (part e).Valid n := by
    by_cases inside : e < n
    · simpa [part, parts, inside, Part.Valid] using Rat.mul_nonneg (by decide +kernel) (costs e inside)
    · simp [part, parts, inside, Part.Valid]
  let weight := total (List.range n) w
  let cost := ∑ e ∈ List.range n, (part e).cost
  let floatWeights := Array.ofFn (n := n) fun j => relative (w j) weight
  let floatParts := parts.map fun part => (relative part.cost cost, part.users)
  let floor (unpaid : List Nat) :=
    let claims := evenClaims floatWeights (unpaid.map (floatParts[·]!))
    byShares n w (claims.getD · 0) (unpaid.map part)
  let start := (List.range n).filter fun e => (part e).cost ≠ 0 ∧ (part e).users ≠ []
  let ceiling := fine * time * weight
  match ran : Sweep.run (nextMoves n w part floor ceiling) start.length {(start, 0)} with
  | .error failure => throw failure
  | .ok result => return ⟨min ceiling (result.getD ceiling) / fine, fun order ⟨isOrder, respects⟩ => by
    have hw' : ∀ j ∈ order, 0 ≤ w j := fun j hj => hw j (isOrder.mem.1 hj)
    have swept := nextMoves_sound hw isOrder (valid · |>.1) (ran := ran) fun unpaid =>
      byShares_le hw (List.forall_mem_map.2 fun e _ => valid e) isOrder
    have paid : toCome w order (start.map part) ≤ fine * dot n w (finish g.cost order) := by
      rw [isOrder.dot_finish, delay_eq_waiting isOrder.nodup, total_perm isOrder, ← total_mul_left, toCome, total_map]
      refine Rat.le_trans (filter_le fun e _ => Rat.mul_nonneg (valid e).1 (waiting_range hw').1) (total_le fun e he => ?_)
      have inside : e < n := List.mem_range.1 he
      have own : waiting w (uses e) order ≤ waiting w (· == e) order := waiting_le_own hw' fun j hj used => by
        have hj : j < n := isOrder.mem.1 hj
        simp only [uses, masks, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, hj, dite_true, Option.getD_some] at used
        split at used
        · simp at used
        · exact needs_earlier respects (((closed j hj).2 e).1 (testBit_bits.1 used))
      simpa [part, parts, inside, Rat.mul_assoc] using Rat.mul_le_mul_of_nonneg_left own (valid e).1
    have both := Rat.le_trans swept paid
    show _ ≤ dot n w (finish g.cost order)
    generalize min ceiling _ = bound, dot n w _ = time at both
    unfold fine at both ⊢
    grind⟩

end Certify.Prec
