import Certify.Frame.Checker
import Certify.Lib.Order
import Certify.Sub.Choices
import Certify.Sub.Pieces
/-! The rule `lines`. It restates the game in whole numbers, where each order gives a way that costs no more. -/
namespace Certify.Lines

/-- The units of weight, cost and height. -/
structure Units where
  (weight cost height : Rat)

/-- `P` is the game with weights `w`, costs `c` and curve `h`, on the locations of weight above 0. Location `j` is item `item j`. -/
structure Restates (P : Problem) (u : Units) (n : Nat) (item : Nat → Nat) (w c : Nat → Rat) (h : Rat → Rat) : Prop where
  items : P.items.Perm (((List.range n).filter (w · ≠ 0)).map item)
  numbers : ∀ j < n, w j ≠ 0 → w j = u.weight * P.weight (item j) ∧ c j = u.cost * P.cost (item j)
  curve : ∀ t ≤ P.length, ∃ line ∈ P.lines, u.height * line.at t = h (u.cost * t)

variable {P : Problem} {u : Units} {n : Nat} {item : Nat → Nat} {w c : Nat → Rat} {h : Rat → Rat}

theorem Restates.way (same : Restates P u n item w c h) (rises : ∀ {s t}, 0 ≤ s → s ≤ t → h s ≤ h t) (unit : 0 ≤ u.cost)
    (signs : ∀ j < n, 0 ≤ w j ∧ 0 ≤ c j) {order : List Nat} {t : Nat} {now : Rat} (once : order.Nodup) (inside : ∀ j ∈ order, j < n)
    (sooner : u.cost * t ≤ now) (ends : t + sumOf P.cost ((order.filter (w · ≠ 0)).map item) = P.length) :
    ∃ way, itemsOf way = (order.filter (w · ≠ 0)).map item ∧ (∀ x ∈ way, x.line ∈ P.lines) ∧
      u.weight * u.height * P.time t way ≤ ∑ j ∈ order, w j * h (now + finish c order j) := by
  induction order generalizing t now with
  | nil => exact ⟨[], rfl, by simp, by simp [Problem.time]⟩
  | cons i rest ih =>
    rw [List.forall_mem_cons] at inside
    have ⟨weight, cost⟩ := signs i inside.1
    rw [total_cons, finish_cons, if_pos rfl, total_congr (g := fun j => w j * h (now + c i + finish c rest j)) fun j hj => by
      rw [finish_cons, if_neg (List.rel_of_pairwise_cons once hj), Rat.add_assoc]]
    by_cases idle : w i = 0
    · simpa [idle, Rat.zero_add] using ih (now := now + c i) once.of_cons inside.2 (by clear ih; grind) (by simpa [idle] using ends)
    rw [List.filter_cons_of_pos (by simpa), List.map_cons] at ends ⊢
    rw [sumOf_cons, ← Nat.add_assoc] at ends
    have ⟨weight_eq, cost_eq⟩ := same.numbers i inside.1 idle
    have sooner : u.cost * (t + P.cost (item i) : Nat) ≤ now + c i := by
      rwa [Rat.natCast_add, Rat.mul_add, cost_eq, Rat.add_le_add_right]
    obtain ⟨way, items, lines, cheap⟩ := ih once.of_cons inside.2 sooner ends
    obtain ⟨line, mem, on⟩ := same.curve (t + P.cost (item i)) (by omega)
    refine ⟨⟨item i, line⟩ :: way, congrArg (item i :: ·) items, List.forall_mem_cons.2 ⟨mem, lines⟩, ?_⟩
    rw [Problem.time, Rat.natCast_add, Rat.mul_add, Rat.natCast_mul]
    refine Rat.le_trans (Rat.add_le_add_left.2 cheap) (Rat.add_le_add_right.2 (Rat.le_trans (Std.le_of_eq ?_)
      (Rat.mul_le_mul_of_nonneg_left (rises (Rat.mul_nonneg unit Rat.natCast_nonneg) sooner) weight)))
    rw [← on, weight_eq]; grind only

/-- The greatest number of which all these are whole multiples. -/
def commonUnit (numbers : List Rat) : Rat := (numbers.foldl (Nat.gcd · ·.num.natAbs) 0 : Nat) / commonDenominator numbers

def count (unit x : Rat) : Nat := (x / unit).floor.toNat

def unwhole : Failure := .badInput "the numbers have no common unit"

def restate (n : Nat) (w c : Nat → Rat) (corners : List (Rat × Rat)) :
    Check { r : Problem × Units // r.1.Valid ∧ ∃ item, Restates r.1 r.2 n item w c (polyline corners) } := do
  let chosen := (List.range n).filter (w · ≠ 0)
  let item j := (chosen.find? fun i => w i = w j ∧ c i = c j).getD j
  let items := (chosen.map item).mergeSort
  let (weight, cost) := (commonUnit (chosen.map w), (commonDenominator ((List.range n).map c ++ corners.map (·.1)))⁻¹)
  let (weights, costs) := (Array.ofFn (n := n) (count weight <| w ·), Array.ofFn (n := n) (count cost <| c ·))
  let length := sumOf (costs.getD · 0) items
  let parts := pieces (cost * length) corners
  let height := commonUnit (parts.flatMap fun p => [p.1, p.2 * cost])
  let whole (p : Rat × Rat) := (count height p.1, count height (p.2 * cost))
  let P : Problem := ⟨(weights.getD · 0), (costs.getD · 0), items, withRanges length (parts.map whole).eraseDups⟩
  let ⟨numbers⟩ ← ensureBelow n (fun j => w j ≠ 0 → w j = weight * P.weight (item j) ∧ c j = cost * P.cost (item j)) fun _ => unwhole
  let ⟨lines⟩ ← ensureEach parts (fun p => p.1 = height * (whole p).1 ∧ p.2 * cost = height * (whole p).2) fun _ => unwhole
  let ⟨heavy, forwards⟩ ← ensure ((∀ j ∈ items, 0 < P.weight j) ∧ 0 ≤ cost) unwhole
  return ⟨(P, ⟨weight, cost, height⟩), ⟨heavy, withRanges_lowest⟩, item, List.mergeSort_perm .., numbers, fun t within => by
    obtain ⟨p, mem, on⟩ := on_piece (Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.2 within) forwards) corners
    obtain ⟨line, listed, same⟩ := mem_withRanges (T := length) (List.mem_eraseDups.2 (List.mem_map_of_mem (f := whole) mem))
    refine ⟨line, listed, Eq.trans ?_ on⟩
    rw [same, Rat.natCast_add, Rat.natCast_mul, Rat.mul_add, ← Rat.mul_assoc, ← (lines p mem).1, ← (lines p mem).2, Rat.mul_assoc]⟩

end Certify.Lines

namespace Certify
open Lines

def Sub.lines (json : Json) : (g : Sub) → Rule g.rules
  | ⟨names, .concave corners c⟩ => fun w hw => do
    json.only ["rule", "time", "cells", "prices"]
    let time ← json.read "time" Json.number
    let cells ← json.read "cells" Json.whole
    let prices ← json.read "prices" (numbersFor names)
    if time < 0 ∨ prices.data.any (· < 0) then bad "the time and the prices must be at least 0"
    if cells < 1 ∨ 10 ^ 9 < cells then bad "cells: it must be from 1 to 1000000000"
    let ⟨curve⟩ ← Curve.validate corners
    let ⟨costs⟩ ← ensureBelow names.size (0 ≤ c ·) fun _ => .badInput "a cost is negative"
    let ⟨(P, u), valid, restates⟩ ← restate names.size w c corners
    let (sum, unit) := (total (List.range names.size) w, u.weight * u.height)
    let ⟨forwards, upwards⟩ ← ensure (0 ≤ u.cost ∧ 0 ≤ u.weight * u.height) unwhole
    let ⟨least, low⟩ := Priced.least P valid (prices · * sum / unit) cells (time * sum / unit).ceil
    return ⟨min (time * sum) (u.weight * u.height * least), fun order legal => by
      obtain ⟨item, same⟩ := restates
      have all := ((legal.filter _).map item).trans same.items.symm
      obtain ⟨way, items, lines, cheap⟩ := same.way (t := 0) (now := 0) curve.mono forwards (fun j hj => ⟨hw j hj, costs j hj⟩)
        legal.nodup (fun _ => legal.mem.1) (by simp) ((Nat.zero_add _).trans (sumOf_perm all))
      refine Rat.le_trans Std.min_le_right (Rat.le_trans (Rat.mul_le_mul_of_nonneg_left
        (Rat.intCast_le_intCast.2 (low way ⟨items ▸ all, lines⟩)) upwards) (Rat.le_trans cheap (Std.le_of_eq ?_)))
      rw [total_perm legal]
      exact dot_congr fun j _ => by rw [Rat.zero_add, finish, Rat.add_comm]; rfl⟩
  | _ => fun _ _ => bad "the rule lines needs a concave function"

end Certify
