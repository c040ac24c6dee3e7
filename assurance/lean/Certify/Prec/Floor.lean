import Certify.Prec.Shares
/-! The bound of `Shares`, for rounded weights and costs. Numbers that fit a machine word take no memory, and are far quicker. -/
namespace Certify.Prec
variable {α : Type} {n : Nat} {order users : List Nat} {parts : List Part} {claims weights : Array Nat}

@[inline] def wholeTotal (items : List α) (f : α → Nat) : Nat := items.foldl (· + f ·) 0

theorem cast_wholeTotal {l : List α} {f : α → Nat} : (wholeTotal l f : Rat) = ∑ a ∈ l, (f a : Rat) := by
  rw [total_eq_loop]
  exact (List.foldl_hom (Nat.cast : Nat → Rat) (by simp)).symm

@[specialize] def wholePairs (s w : Nat → Nat) : List Nat → Nat
  | [] => 0
  | j :: rest => let (own, weight) := (s j, w j); wholeTotal rest (fun k => min (own * w k) (s k * weight)) + wholePairs s w rest

theorem cast_wholePairs {s w : Nat → Nat} {t : Nat → Rat} (same : ∀ j ∈ users, s j = t j) : (wholePairs s w users : Rat) = ofPairs t (w ·) users := by
  induction users with
  | nil => simp [wholePairs, ofPairs, pairBound, Rat.sub_self]
  | cons j rest ih =>
    have least (a b : Nat) : ((min a b : Nat) : Rat) = min (a : Rat) b := by have := @Rat.natCast_le_natCast a b; grind
    rw [wholePairs, Rat.natCast_add, ih fun k hk => same k (.tail _ hk), cast_wholeTotal,
      total_congr (g := fun k => min (t j * w k) (t k * w j)) fun k hk => by simp [least, same k (.tail _ hk), same j (.head _)]]
    simp only [ofPairs, pairBound, total_cons]
    clear ih least same; grind

def Part.claimed (e : Part) (claims : Array Nat) : Nat := wholeTotal e.users (claims.getD · 0)

/-- A part is shared in proportion to its users' claims. -/
def Part.share (e : Part) (claims : Array Nat) (j : Nat) : Rat :=
  if j ∈ e.users then (e.rounded * claims.getD j 0 / e.claimed claims : Nat) else 0

theorem Part.shares_fit {e : Part} : total e.users (e.share claims) ≤ e.rounded := by
  by_cases zero : e.claimed claims = 0
  · simpa [total_eq_zero (f := e.share claims), share, zero] using Rat.natCast_nonneg
  refine Rat.le_of_mul_le_mul_right (c := e.claimed claims) ?_ (Rat.natCast_pos.2 (by omega))
  conv => rhs; rw [claimed, cast_wholeTotal, ← total_mul_left]
  rw [← total_mul_right]
  exact total_le fun j hj => by rw [share, if_pos hj, ← Rat.natCast_mul, ← Rat.natCast_mul]; exact Rat.natCast_le_natCast.2 (Nat.div_mul_le_self ..)

@[inline] def addTo (table : Array Nat) (places : List Nat) (f : Nat → Nat) : Array Nat := places.foldl (fun t j => t.modify j (· + f j)) table

theorem addTo_get {table : Array Nat} {f j} (once : users.Nodup) : (addTo table users f)[j]? = table[j]?.map (· + if j ∈ users then f j else 0) := by
  induction users generalizing table with
  | nil => simp [addTo]
  | cons k rest ih => rw [addTo, List.foldl_cons, ← addTo, ih (by grind), Array.getElem?_modify]; cases table[j]? <;> grind

/-- Add each user's shares to its box. -/
def boxesOf (claims boxes : Array Nat) : List Part → Array Nat
  | [] => boxes
  | e :: rest => let claimed := e.claimed claims; boxesOf claims (addTo boxes e.users (e.rounded * claims.getD · 0 / claimed)) rest

theorem boxesOf_get {boxes : Array Nat} {j b : Nat} (once : ∀ e ∈ parts, e.users.Nodup) (before : boxes[j]? = some b) :
    ((boxesOf claims boxes parts).getD j 0 : Rat) = b + ∑ e ∈ parts, e.share claims j := by
  induction parts generalizing boxes b with
  | nil => simp [boxesOf, before, Rat.add_zero]
  | cons e rest ih =>
    rw [boxesOf, ih (fun e he => once e (.tail _ he)) (by rw [addTo_get (once e (.head _)), before]; rfl), total_cons, ← Rat.add_assoc, Part.share]
    split <;> simp [Rat.add_zero]

def floor (n : Nat) (users : List Nat) (weights claims : Array Nat) (parts : List Part) : Nat :=
  let boxes := boxesOf claims (.replicate n 0) parts
  let costly := users.filter (boxes.getD · 0 ≠ 0)
  wholePairs (boxes.getD · 0) (weights.getD · 0) costly + wholeTotal costly (fun j => boxes.getD j 0 * weights.getD j 0) +
    wholeTotal parts fun e => let claimed := e.claimed claims; wholePairs (e.rounded * claims.getD · 0 / claimed) (weights.getD · 0) e.users

theorem floor_le (isOrder : IsOrder n order) (some : users.Sublist (List.range n)) (valid : ∀ e ∈ parts, e.users.Sublist (List.range n)) :
    floor n users weights claims parts ≤ toCome (fun j => (weights.getD j 0 : Nat)) order parts (·.rounded) := by
  have box j (hj : j ∈ users) := boxesOf_get (claims := claims) (boxes := .replicate n 0) (j := j) (b := 0)
    (fun e he => List.nodup_range.sublist (valid e he)) (by simp [List.mem_range.1 (some.subset hj)])
  simp only [Rat.natCast_ofNat, Rat.zero_add] at box
  simp only [floor]
  generalize boxesOf .. = boxes at box
  refine Rat.le_trans (Std.le_of_eq ?_) (shares_le (share := (·.share claims)) (boxes := users.filter (boxes.getD · 0 ≠ 0))
    (fun _ _ => Rat.natCast_nonneg) isOrder (List.filter_sublist.trans some) valid
    (fun e j => by unfold Part.share; split; exact Rat.natCast_nonneg; decide) (fun _ _ h => if_neg h) fun _ => Part.shares_fit)
  rw [Rat.natCast_add, Rat.natCast_add, cast_wholeTotal, cast_wholeTotal, cast_wholePairs fun j hj => box j (List.mem_filter.1 hj).1]
  congr 1
  · rw [total_congr fun j hj => by rw [Rat.natCast_mul, box j (List.mem_filter.1 hj).1]]
    exact Rat.sub_add_cancel
  · exact total_congr fun e _ => cast_wholePairs fun j hj => (if_pos hj).symm

/-- How many whole units fit in `x`. -/
def roundDown (unit x : Rat) : Nat := let k := (x / unit).floor.toNat; if unit * k ≤ x then k else 0

theorem roundDown_le {unit x : Rat} (h : 0 ≤ x) : unit * roundDown unit x ≤ x := by
  simp only [roundDown]; split <;> simp [*]

theorem waiting_scale {v w : Nat → Rat} {p} {a : Rat} (h : ∀ j ∈ order, a * v j ≤ w j) : a * waiting v p order ≤ waiting w p order := by
  induction order with
  | nil => simp [waiting]
  | cons j rest ih =>
    have whole := total_le h
    rw [total_mul_left] at whole
    unfold waiting; split
    · exact whole
    · exact ih fun k hk => h k (.tail _ hk)

theorem toCome_rounded {v : Nat → Nat} {w : Nat → Rat} {a b : Rat} (ha : 0 ≤ a) (weights : ∀ j ∈ order, a * v j ≤ w j)
    (costs : ∀ e ∈ parts, 0 ≤ e.cost ∧ b * e.rounded ≤ e.cost) : a * b * toCome (v ·) order parts (·.rounded) ≤ toCome w order parts (·.cost) := by
  rw [toCome, ← total_mul_left]
  refine total_le fun e he => Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_left (waiting_scale weights) (costs e he).1)
  refine Rat.le_trans (Std.le_of_eq (by clear weights costs; grind)) (Rat.mul_le_mul_of_nonneg_right (costs e he).2 ?_)
  exact Rat.mul_nonneg ha (waiting_range fun _ _ => Rat.natCast_nonneg).1

end Certify.Prec
