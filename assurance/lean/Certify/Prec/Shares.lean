import Certify.Lib.Smith
/-! A bound on the time still to come: each unpaid cost is shared among its users, who become boxes. -/
namespace Certify.Prec
variable {n : Nat} {w s : Nat → Rat} {p q : Nat → Bool} {order : List Nat}

/-- The weight that waits for a cost: that of its first user, and of all that come later. -/
def waiting (w : Nat → Rat) (uses : Nat → Bool) : List Nat → Rat
  | [] => 0
  | j :: rest => if uses j then w j + total rest w else waiting w uses rest

theorem waiting_range (hw : ∀ j ∈ order, 0 ≤ w j) : 0 ≤ waiting w p order ∧ waiting w p order ≤ total order w := by
  induction order with
  | nil => simp [waiting]
  | cons j rest ih => grind [waiting]

/-- What the pairs of users add: whichever comes first also pays the other's share. -/
def ofPairs (s w : Nat → Rat) (users : List Nat) : Rat := pairBound s w users - ∑ j ∈ users, s j * w j

theorem shared_le (hw : ∀ j ∈ order, 0 ≤ w j) (hs : ∀ j, 0 ≤ s j) (only : ∀ j, p j = false → s j = 0) :
    delay s w order + ofPairs s w (order.filter p) ≤ total (order.filter p) s * waiting w p order := by
  induction order with
  | nil => simp [delay, ofPairs, pairBound, waiting]; grind
  | cons j rest ih =>
    have later : ∀ k ∈ rest, 0 ≤ w k := fun k hk => hw k (.tail _ hk)
    have ih := ih later
    cases used : p j
    · simpa [delay, waiting, used, only j used, Rat.zero_add] using ih
    · have pairs : ∑ k ∈ rest.filter p, min (s j * w k) (s k * w j) ≤ ∑ k ∈ rest.filter p, s k * w j := total_le (by grind)
      have := Rat.mul_le_mul_of_nonneg_left (waiting_range (p := p) later).2 (total_nonneg (l := rest.filter p) fun k _ => hs k)
      rw [total_mul_right] at pairs
      simp only [delay, waiting, ofPairs, List.filter_cons, used, if_true, pairBound, total_cons] at ih ⊢
      grind

theorem delay_total {α : Type} {parts : List α} {share : α → Nat → Rat} :
    delay (fun j => ∑ e ∈ parts, share e j) w order = ∑ e ∈ parts, delay (share e) w order := by
  induction order with
  | nil => simp [delay]
  | cons j rest ih => simp only [delay, ih, total_add, total_mul_right]

/-- A cost, and the locations that need it. -/
structure Part where
  cost : Rat
  uses : Nat → Bool
  users : List Nat

def Part.Valid (n : Nat) (part : Part) : Prop := 0 ≤ part.cost ∧ part.users = (List.range n).filter part.uses

/-- What an order pays for these parts. -/
def toCome (w : Nat → Rat) (order : List Nat) (parts : List Part) : Rat := ∑ e ∈ parts, e.cost * waiting w e.uses order

/-- Shares in proportion to `claims`, rounded down to whole numbers of `1 / fine`. -/
def Part.rate (part : Part) (claims : Nat → Nat) : Rat :=
  let claimed := ∑ j ∈ part.users, (claims j : Rat)
  let rate : Rat := (part.cost / claimed).floor.toNat
  if rate * claimed ≤ part.cost then rate else 0

def share (claims : Nat → Nat) (rated : Part × Rat) (j : Nat) : Rat := if rated.1.uses j then rated.2 * claims j else 0

def byShares (n : Nat) (w : Nat → Rat) (claims : Nat → Nat) (parts : List Part) : Rat :=
  let rated := parts.map fun part => (part, part.rate claims)
  let boxes := Vec.ofFn n fun j => if claims j = 0 then 0 else ∑ e ∈ rated.filter (·.1.uses j), e.2 * claims j
  smith n boxes w + ∑ e ∈ rated, ofPairs (share claims e) w e.1.users

theorem Part.rate_spec {part : Part} {claims} (cost : 0 ≤ part.cost) :
    0 ≤ part.rate claims ∧ part.rate claims * ∑ j ∈ part.users, (claims j : Rat) ≤ part.cost := by
  simp only [Part.rate]
  split
  · exact ⟨Rat.natCast_nonneg, ‹_›⟩
  · simpa

theorem byShares_le {claims} {parts : List Part} (hw : ∀ j < n, 0 ≤ w j) (valid : ∀ e ∈ parts, e.Valid n) (isOrder : IsOrder n order) :
    byShares n w claims parts ≤ toCome w order parts := by
  have hw' : ∀ j ∈ order, 0 ≤ w j := fun j hj => hw j (isOrder.mem.1 hj)
  let own (e : Part) := share claims (e, e.rate claims)
  have nonneg e (he : e ∈ parts) j : 0 ≤ own e j := by
    simp only [own, share]
    split
    · exact Rat.mul_nonneg (Part.rate_spec (valid e he).1).1 Rat.natCast_nonneg
    · exact Rat.le_refl
  have each e (he : e ∈ parts) : delay (own e) w order + ofPairs (own e) w e.users ≤ e.cost * waiting w e.uses order := by
    have same : (order.filter e.uses).Perm e.users := (valid e he).2 ▸ isOrder.filter _
    have shared := shared_le (p := e.uses) hw' (nonneg e he) (by simp +contextual [own, share])
    rw [ofPairs, pairBound_perm same, total_perm same, total_perm same] at shared
    refine Rat.le_trans shared (Rat.mul_le_mul_of_nonneg_right ?_ (waiting_range hw').1)
    rw [total_congr (g := fun j => e.rate claims * claims j) (by simp +contextual [own, share, (valid e he).2]), total_mul_left]
    exact (Part.rate_spec (valid e he).1).2
  have summed := total_le each
  rw [total_add, ← delay_total, ← isOrder.dot_finish] at summed
  simp only [byShares, total_map]
  generalize made : Vec.ofFn n _ = boxes
  have boxes_eq j (hj : j < n) : boxes j = ∑ e ∈ parts, own e j := by
    rw [← made, Vec.get_ofFn_of_lt hj, total_filter, total_map]
    split
    · exact (total_eq_zero (by simp [own, share, *])).symm
    · rfl
  have low := smith_le (c := boxes) (fun j hj => boxes_eq j hj ▸ total_nonneg (nonneg · · j)) hw isOrder
  rw [dot_congr (w' := w) (v' := finish (fun j => ∑ e ∈ parts, own e j) order) fun j hj => by
    rw [finish, finish, boxes_eq j hj, total_congr fun i hi => boxes_eq i (isOrder.mem.1 (mem_of_earlier hi))]] at low
  exact Rat.le_trans (Rat.add_le_add_right.2 low) summed

/-- Claims that give the boxes about one ratio, by Sinkhorn's scaling. Any claims are sound, so floats may find them. -/
def evenClaims (weights : Array Float) (parts : List (Float × List Nat)) : Array Nat := Id.run do
  let mut claims := weights
  for _ in [0:14] do
    let mut loads : Array Float := .replicate weights.size 0
    for (cost, users) in parts do
      let rate := cost / users.foldl (· + claims[·]!) 1e-300
      for j in users do loads := loads.modify j (· + rate)
    claims := weights.zipWith (fun weight load => if load > 0 then weight / load else 0) loads
  let top := claims.foldl max 1e-300
  return claims.map fun claim => (claim / top * 1e15).ceil.toUInt64.toNat

end Certify.Prec
