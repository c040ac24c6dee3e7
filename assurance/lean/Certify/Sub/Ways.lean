/-! A way is an order in which each item is charged by a line. Some best way follows Smith's rule and touches the curve. -/
namespace Certify.Lines

/-- `height + slope * t`, which is on the curve from `start` to `stop`. -/
structure Line where
  (height slope start stop : Nat)

def Line.at (line : Line) (t : Nat) : Nat := line.height + line.slope * t

structure Choice where
  item : Nat
  line : Line

/-- The problem in whole numbers. Twins are one item, which `items` lists as many times. -/
structure Problem where
  (weight cost : Nat → Nat)
  items : List Nat
  lines : List Line

def sumOf (f : Nat → Nat) (items : List Nat) : Nat := (items.map f).sum

@[simp, grind =] theorem sumOf_nil {f} : sumOf f [] = 0 := rfl

@[simp, grind =] theorem sumOf_cons {f j l} : sumOf f (j :: l) = f j + sumOf f l := rfl

theorem sumOf_perm {f} {l m : List Nat} (h : l.Perm m) : sumOf f l = sumOf f m := (h.map f).sum_nat

abbrev itemsOf (way : List Choice) : List Nat := way.map (·.item)

namespace Problem
variable (P : Problem)

def length : Nat := sumOf P.cost P.items

def rate (x : Choice) : Nat := P.weight x.item * x.line.slope

/-- The weighted time of some choices, from time `t`. -/
def time (t : Nat) : List Choice → Nat
  | [] => 0
  | x :: rest => P.weight x.item * x.line.at (t + P.cost x.item) + time (t + P.cost x.item) rest

def Touches (t : Nat) : List Choice → Prop
  | [] => True
  | x :: rest => (x.line.start ≤ t + P.cost x.item ∧ t + P.cost x.item ≤ x.line.stop) ∧ Touches (t + P.cost x.item) rest

def IsWay (way : List Choice) : Prop := (itemsOf way).Perm P.items ∧ ∀ x ∈ way, x.line ∈ P.lines

/-- Each item has weight, and outside its range a line is above some other. -/
def Valid : Prop := (∀ j ∈ P.items, 0 < P.weight j) ∧
  ∀ line ∈ P.lines, ∀ t ≤ P.length, t < line.start ∨ line.stop < t → ∃ other ∈ P.lines, other.at t < line.at t

/-- Smith's order: by falling rate/cost, with cost 0 first. -/
def ahead (x y : Choice) : Bool :=
  P.cost x.item = 0 ∨ (P.cost y.item ≠ 0 ∧ P.cost x.item * P.rate y ≤ P.cost y.item * P.rate x)

/-- Each item with each line, in Smith's order. Ties go to the steeper line. -/
def choices : List Choice :=
  ((P.items.flatMap fun j => P.lines.map (Choice.mk j)).mergeSort fun x y => y.line.slope ≤ x.line.slope).mergeSort P.ahead

variable {P} {t : Nat} {x : Choice} {way best : List Choice}

theorem choices_sorted : P.choices.Pairwise (P.ahead · ·) := by
  refine List.pairwise_mergeSort (fun x y z => ?_) (by grind [ahead]) _
  have (a b c p q r : Nat) (h : a * q ≤ b * p) (k : b * r ≤ c * q) (paid : b ≠ 0) : a * r ≤ c * p := by
    have := Nat.mul_le_mul_left c h; have := Nat.mul_le_mul_left a k
    exact Nat.le_of_mul_le_mul_left (c := b) (by grind) (by omega)
  simp only [ahead, decide_eq_true_eq]
  rintro (free | ⟨paid, h⟩) (free' | ⟨paid', k⟩)
  · exact .inl free
  · exact .inl free
  · exact absurd free' paid
  · exact .inr ⟨paid', this _ _ _ _ _ _ h k paid⟩

theorem time_first {before after : List Choice} (top : ∀ y ∈ before, P.ahead x y) :
    P.time t (x :: (before ++ after)) ≤ P.time t (before ++ x :: after) := by
  induction before generalizing t with
  | nil => exact Nat.le_refl _
  | cons y before ih =>
    have ih := ih (t := t + P.cost y.item) fun z hz => top z (.tail _ hz)
    have swap : P.cost x.item * P.rate y ≤ P.cost y.item * P.rate x := by
      rcases of_decide_eq_true (top y (.head _)) with h | h <;> simp [h]
    simp only [List.cons_append, time, Line.at, rate, Nat.add_right_comm t (P.cost x.item)] at ih swap ⊢
    grind

theorem time_sorted (sorted : best.Pairwise (P.ahead · ·)) (same : best.Perm way) : P.time t best ≤ P.time t way := by
  induction sorted generalizing t way with
  | nil => simp [time]
  | @cons x best first _ ih =>
    obtain ⟨before, after, rfl⟩ := List.append_of_mem (same.subset (.head _))
    have rest := (same.trans List.perm_middle).cons_inv
    exact Nat.le_trans (Nat.add_le_add_left (ih rest) _) (time_first fun y hy => first y (rest.symm.subset (by simp [hy])))

/-- The choices of a way are among `choices`, so they can be taken in that order. -/
theorem IsWay.sort (h : P.IsWay way) : ∃ sorted : List Choice, sorted.Perm way ∧ sorted.Sublist P.choices := by
  refine List.exists_perm_sublist ?_
    ((h.1.flatMap_right _).trans ((List.mergeSort_perm ..).trans (List.mergeSort_perm ..)).symm)
  replace h := h.2
  induction way with
  | nil => simp
  | cons x rest ih =>
    rw [List.forall_mem_cons] at h
    exact (List.singleton_sublist.2 (List.mem_map_of_mem (f := Choice.mk x.item) h.1)).append (ih h.2)

theorem cheaper_lines (valid : P.Valid) (known : ∀ x ∈ way, x.item ∈ P.items ∧ x.line ∈ P.lines)
    (ends : t + sumOf P.cost (itemsOf way) = P.length) (off : ¬ P.Touches t way) :
    ∃ other, itemsOf other = itemsOf way ∧ (∀ x ∈ other, x.line ∈ P.lines) ∧ P.time t other < P.time t way := by
  induction way generalizing t with
  | nil => exact absurd trivial off
  | cons x rest ih =>
    rw [List.forall_mem_cons] at known
    simp only [List.map_cons, sumOf_cons, ← Nat.add_assoc] at ends
    by_cases later : P.Touches (t + P.cost x.item) rest
    · obtain ⟨line, mem, lower⟩ := valid.2 _ known.1.2 (t + P.cost x.item) (by omega) (by simp only [Touches, later, and_true] at off; omega)
      exact ⟨⟨x.item, line⟩ :: rest, rfl, List.forall_mem_cons.2 ⟨mem, fun y hy => (known.2 y hy).2⟩,
        Nat.add_lt_add_right (Nat.mul_lt_mul_of_pos_left lower (valid.1 _ known.1.1)) _⟩
    · obtain ⟨other, same, mem, lower⟩ := ih known.2 ends later
      exact ⟨x :: other, congrArg (x.item :: ·) same, List.forall_mem_cons.2 ⟨known.1.2, mem⟩, Nat.add_lt_add_left lower _⟩

/-- Sort the way, and move a choice to a lower line, until it touches. Each round saves at least 1. -/
theorem IsWay.improve {way} (valid : P.Valid) (h : P.IsWay way) :
    ∃ best : List Choice, best.Sublist P.choices ∧ (itemsOf best).Perm P.items ∧ P.Touches 0 best ∧ P.time 0 best ≤ P.time 0 way := by
  obtain ⟨sorted, same, among⟩ := h.sort
  have all := (same.map _).trans h.1
  have smith := time_sorted (t := 0) (choices_sorted.sublist among) same
  by_cases touches : P.Touches 0 sorted
  · exact ⟨sorted, among, all, touches, smith⟩
  obtain ⟨other, items, lines, lower⟩ := cheaper_lines valid
    (fun x hx => ⟨all.subset (List.mem_map_of_mem hx), h.2 x (same.subset hx)⟩) ((Nat.zero_add _).trans (sumOf_perm all)) touches
  obtain ⟨best, among, all, touches, least⟩ := IsWay.improve (way := other) valid ⟨items ▸ all, lines⟩
  exact ⟨best, among, all, touches, by omega⟩
termination_by P.time 0 way

end Certify.Lines.Problem
