import Certify.Lib.Check
import Certify.Lib.Sum
import Certify.Spec.Sub
/-! A concave curve as a sum of ramps that level off. -/
namespace Certify.Curve
variable {x y t : Rat} {rest corners : List (Rat × Rat)}

def firstSlope : List (Rat × Rat) → Rat
  | (x, y) :: (x', y') :: _ => (y' - y) / (x' - x)
  | _ => 0

/-- Each corner but the first, with the fall in slope there. -/
def kinks : List (Rat × Rat) → List (Rat × Rat)
  | a :: b :: rest => (b.1, firstSlope (a :: b :: rest) - firstSlope (b :: rest)) :: kinks (b :: rest)
  | _ => []

def rises : List (Rat × Rat) → Bool
  | a :: b :: rest => a.1 < b.1 && rises (b :: rest)
  | _ => true

def ramps (ks : List (Rat × Rat)) (t : Rat) : Rat := ∑ k ∈ ks, k.2 * min t k.1

theorem ramps_kinks (h : rises ((x, y) :: rest)) :
    (t ≤ x → ramps (kinks ((x, y) :: rest)) t = firstSlope ((x, y) :: rest) * t) ∧
    (x ≤ t → ramps (kinks ((x, y) :: rest)) t = polyline ((x, y) :: rest) t - y + firstSlope ((x, y) :: rest) * x) := by
  induction rest generalizing x y with
  | nil => simp [kinks, ramps, firstSlope, polyline, Rat.sub_self, Rat.add_zero]
  | cons b rest ih =>
    obtain ⟨x', y'⟩ := b
    simp only [rises, Bool.and_eq_true, decide_eq_true_eq] at h
    have ih := ih h.2
    have rise : (y' - y) / (x' - x) * (x' - x) = y' - y := Rat.div_mul_cancel (by grind)
    simp only [ramps] at ih
    simp only [kinks, ramps, total_cons, polyline, firstSlope.eq_1, Rat.min_def (n := t) (m := x')]
    generalize (y' - y) / (x' - x) = s at *
    split
    · rw [ih.1 ‹_›]; clear ih; grind
    · rw [ih.2 (by grind)]; clear ih; grind

/-- The curve starts at the origin, moves right, and its slope never rises, to the last slope of 0. -/
abbrev Valid (corners : List (Rat × Rat)) : Prop :=
  corners.head? = some (0, 0) ∧ rises corners ∧ ∀ k ∈ kinks corners, 0 ≤ k.1 ∧ 0 ≤ k.2

def validate (corners : List (Rat × Rat)) : Check (Proof (Valid corners)) :=
  ensure _ (.badInput "the corners must start at [0, 0], move right, and make a rising concave curve")

theorem Valid.polyline_eq (h : Valid corners) (ht : 0 ≤ t) : polyline corners t = ramps (kinks corners) t := by
  obtain ⟨rest, rfl⟩ := List.head?_eq_some_iff.1 h.1
  rw [(ramps_kinks h.2.1).2 ht, Rat.mul_zero, Rat.add_zero, Rat.sub_eq_add_neg, Rat.neg_zero, Rat.add_zero]

theorem Valid.mono {s : Rat} (h : Valid corners) (hs : 0 ≤ s) (later : s ≤ t) : polyline corners s ≤ polyline corners t := by
  rw [h.polyline_eq hs, h.polyline_eq (Rat.le_trans hs later)]
  exact total_le fun k mem => Rat.mul_le_mul_of_nonneg_left (by grind) (h.2.2 k mem).2

end Certify.Curve
