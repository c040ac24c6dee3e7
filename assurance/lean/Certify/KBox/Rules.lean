import Certify.Frame.Checker
import Certify.KBox.Coefficients
import Certify.Lib.Cube
/-! The hard side for a listed Hider. -/
namespace Certify.KBox
variable (g : KBox)

theorem of_mem_sets {H} (h : H ∈ g.sets) : H.Nodup ∧ ∀ j ∈ H, j < g.names.size :=
  ⟨List.nodup_range.sublist (mem_choices.1 h).1, fun _ hj => List.mem_range.1 ((mem_choices.1 h).1.subset hj)⟩

theorem row_mem {i} (h : i < g.sets.length) : g.sets.getD i [] ∈ g.sets := by simp [h]

theorem le_pays {H order} (h : H ∈ g.sets) (legal : IsOrder g.names.size order) : total H g.cost ≤ untilFound g.cost H order :=
  le_untilFound g.nonneg (g.of_mem_sets h).1 fun j hj => legal.mem.2 ((g.of_mem_sets h).2 j hj)

theorem total_rows (f : List Nat → Rat) : ∑ i ∈ List.range g.sets.length, f (g.sets.getD i []) = total g.sets f := by
  rw [← total_map (f := f)]; congr 1
  exact List.ext_getElem (by simp) (by simp +contextual)

/-- Each row's boxes, with its weight. -/
def weighted (w : Vec) : List (List Nat × Rat) := g.sets.zipIdx.map fun (H, i) => (H, w i)

theorem weighted_eq {w} : g.weighted w = (List.range g.sets.length).map fun i => (g.sets.getD i [], w i) :=
  List.ext_getElem (by simp [weighted]) (by simp +contextual [weighted])

theorem of_mem_weighted {w : Vec} {x} (hw : ∀ i < g.rules.rows, 0 ≤ w i) (h : x ∈ g.weighted w) : x.1 ∈ g.sets ∧ 0 ≤ x.2 := by
  rw [weighted_eq, List.mem_map] at h
  obtain ⟨i, hi, rfl⟩ := h
  exact ⟨g.row_mem (List.mem_range.1 hi), hw i (List.mem_range.1 hi)⟩

theorem bounds_of_weighted {w : Vec} {b} (h : ∀ order, IsOrder g.names.size order →
    b ≤ ∑ x ∈ g.weighted w, x.2 * untilFound g.cost x.1 order) : g.rules.Bounds w b := fun order legal => by
  have := h order legal
  rwa [weighted_eq, total_map] at this

/-- Whether a box is in some set of positive weight. -/
def inUse (hidden : List (List Nat × Rat)) : Array Bool :=
  hidden.foldl (init := .replicate g.names.size false) fun used (H, weight) =>
    if weight = 0 then used else H.foldl (·.setIfInBounds · true) used

theorem total_untilFound {c order} (hidden : List (List Nat × Rat)) : ∑ x ∈ hidden, x.2 * untilFound c x.1 order =
    suffixCost c (fun S => ∑ x ∈ hidden, if x.1.any S then x.2 else 0) order := by
  induction order with
  | nil => simp [untilFound, suffixCost]
  | cons j rest ih =>
    rw [suffixCost, ← ih, ← total_mul_left, ← total_add]
    exact total_congr fun x _ => by rw [untilFound]; split <;> grind

def exact : Rule g.rules := .inWholeNumbers fun w hw => do
  let hidden := g.weighted w
  let used := g.inUse hidden
  let boxes := (List.range g.names.size).filter (used.getD · false)
  if 40 < boxes.length then bad "the exact rule takes at most 40 boxes"
  return ⟨leastCost g.cost (Cube.meeting (hidden.filter (·.2 ≠ 0)) boxes), g.bounds_of_weighted fun order legal => by
    have signs x (h : x ∈ hidden) := (g.of_mem_weighted hw h).2
    rw [total_untilFound]
    refine leastCost_le (List.nodup_range.filter _) legal.nodup (fun j hj => legal.symm.subset (List.mem_filter.1 hj).1)
      (fun j _ => g.nonneg j) (fun S => total_nonneg fun x hx => ?_) (fun S => ?_) (by simp [Cube.get_meeting])
    · have := signs x hx; split <;> grind
    · rw [Cube.get_meeting, total_filter]
      refine total_le fun x hx => ?_
      have := signs x hx
      generalize boxes = P; clear signs hw hx
      simp only [List.any_eq_true, Bool.and_eq_true, List.contains_iff_mem]
      (repeat' split) <;> grind⟩

/-- The closed form for `t` times the products of the costs `c`, and each set's own cost for the weight that is left. -/
def withShare (c : Nat → Rat) (t : Rat) (hidden : List (List Nat × Rat)) : Rat :=
  let boxes := List.range g.names.size
  let (higher, lower) := symmetricPair c boxes g.objects
  t * (total boxes c * lower - higher) + ∑ x ∈ hidden, (x.2 - t * product c x.1) * total x.1 g.cost

theorem withShare_bounds {c t} {w : Vec} (hw : ∀ i < g.rules.rows, 0 ≤ w i) (hc : ∀ j, 0 ≤ c j ∧ c j ≤ g.cost j) (ht : 0 ≤ t)
    (share : ∀ x ∈ g.weighted w, t * product c x.1 ≤ x.2) : g.rules.Bounds w (g.withShare c t (g.weighted w)) := by
  refine g.bounds_of_weighted fun order legal => ?_
  have rows (f : List Nat → Rat) : total (choices g.objects (List.range g.names.size)) f = ∑ x ∈ g.weighted w, f x.1 := by
    rw [weighted_eq, total_map]; exact (g.total_rows f).symm
  simp only [withShare, symmetricPair_eq]
  rw [← proportional_hider List.nodup_range legal, rows, ← total_mul_left, ← total_add]
  refine total_le fun x hx => ?_
  have := Rat.mul_le_mul_of_nonneg_left (g.le_pays (g.of_mem_weighted hw hx).1 legal) ((Rat.le_iff_sub_nonneg ..).1 (share x hx))
  have := Rat.mul_le_mul_of_nonneg_left (untilFound_mono (H := x.1) (order := order) fun j => (hc j).2)
    (Rat.mul_nonneg ht (product_nonneg (H := x.1) fun j => (hc j).1))
  clear rows share hc hw; grind

def proportional : Rule g.rules := fun w hw => do
  let hidden := g.weighted w
  let used := g.inUse hidden
  let c := fun j => if used.getD j false then g.cost j else 0
  let ratios := hidden.filterMap fun (H, weight) => if product c H = 0 then none else some (weight / product c H)
  let t := ratios.min?.getD 0
  let ⟨h⟩ ← ensure (0 ≤ t ∧ ∀ x ∈ hidden, t * product c x.1 ≤ x.2) (.notCovered "the share is not the least ratio")
  return ⟨_, g.withShare_bounds hw (fun j => by have := g.nonneg j; grind) h.1 h.2⟩

end Certify.KBox
