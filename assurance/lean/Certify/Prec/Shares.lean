import Certify.Lib.Smith
/-! A bound on the time still to come: each unpaid cost is shared among its users, who become boxes. -/
namespace Certify.Prec
variable {n : Nat} {w s : Nat → Rat} {p : Nat → Bool} {order : List Nat}

theorem filter_le (hw : ∀ j ∈ order, 0 ≤ w j) : total (order.filter p) w ≤ total order w := by
  rw [total_filter]; exact total_le (by grind)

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

theorem delay_filter_le (hw : ∀ j ∈ order, 0 ≤ w j) (hs : ∀ j, 0 ≤ s j) : delay s w (order.filter p) ≤ delay s w order := by
  induction order with
  | nil => exact Rat.le_refl
  | cons j rest ih =>
    have later : ∀ k ∈ rest, 0 ≤ w k := fun k hk => hw k (.tail _ hk)
    have := ih later
    have := Rat.mul_le_mul_of_nonneg_left (filter_le (p := p) later) (hs j)
    have := Rat.mul_nonneg (hs j) (total_nonneg hw)
    cases used : p j <;> simp only [List.filter_cons, used, if_true, Bool.false_eq_true, if_false, delay, total_cons] at * <;> grind

theorem filter_contains {l : List Nat} (isOrder : IsOrder n order) (h : l.Sublist (List.range n)) : (order.filter l.contains).Perm l :=
  (List.perm_ext_iff_of_nodup (isOrder.nodup.filter _) (List.nodup_range.sublist h)).2 (by simpa using fun j hj => isOrder.symm.subset (h.subset hj))

/-- A cost, and the locations that need it. -/
structure Part where
  cost : Rat
  users : List Nat
  /-- The cost in coarse units, rounded down. -/
  rounded : Nat
  /-- Its place in a mask of parts. -/
  index : Nat

/-- What an order pays for these parts. -/
def toCome (w : Nat → Rat) (order : List Nat) (parts : List Part) (cost : Part → Rat) : Rat :=
  ∑ e ∈ parts, cost e * waiting w e.users.contains order

theorem shares_le {parts : List Part} {cost : Part → Rat} {share : Part → Nat → Rat} {boxes : List Nat} (hw : ∀ j ∈ order, 0 ≤ w j)
    (isOrder : IsOrder n order) (some : boxes.Sublist (List.range n)) (users : ∀ e ∈ parts, e.users.Sublist (List.range n))
    (nonneg : ∀ e j, 0 ≤ share e j) (only : ∀ e j, j ∉ e.users → share e j = 0) (fits : ∀ e, total e.users (share e) ≤ cost e) :
    pairBound (fun j => ∑ e ∈ parts, share e j) w boxes + ∑ e ∈ parts, ofPairs (share e) w e.users ≤ toCome w order parts cost := by
  have each e (he : e ∈ parts) : delay (share e) w order + ofPairs (share e) w e.users ≤ cost e * waiting w e.users.contains order := by
    have same := filter_contains isOrder (users e he)
    have shared := shared_le (p := e.users.contains) hw (nonneg e) (by simpa using only e)
    rw [ofPairs, pairBound_perm same, total_perm same, total_perm same] at shared
    exact Rat.le_trans shared (Rat.mul_le_mul_of_nonneg_right (fits e) (waiting_range hw).1)
  have summed := total_le each
  rw [total_add, ← delay_total] at summed
  rw [← pairBound_perm (filter_contains isOrder some)]
  exact Rat.le_trans (Rat.add_le_add_right.2 (Rat.le_trans pairBound_le (delay_filter_le hw fun j => total_nonneg fun e _ => nonneg e j))) summed

end Certify.Prec
