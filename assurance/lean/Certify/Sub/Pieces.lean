import Certify.Sub.Curve
import Certify.Sub.Ways
/-! The lines that a curve follows, and the range in which each is lowest. -/
namespace Certify.Lines

/-- The height at 0 and the slope of each straight part of the curve, as far as `T`. -/
def pieces (T : Rat) : List (Rat × Rat) → List (Rat × Rat)
  | [] => [(0, 0)]
  | [(_, y)] => [(y, 0)]
  | (x, y) :: (x', y') :: rest =>
    let slope := (y' - y) / (x' - x)
    (y - slope * x, slope) :: if T ≤ x' then [] else pieces T ((x', y') :: rest)

theorem on_piece {T t : Rat} (h : t ≤ T) (corners) : ∃ p ∈ pieces T corners, p.1 + p.2 * t = polyline corners t := by
  fun_induction polyline corners t with
  | case1 => exact ⟨_, .head _, by grind⟩
  | case2 => exact ⟨_, .head _, by grind⟩
  | case3 x y x' y' => exact ⟨_, .head _, by generalize (y' - y) / (x' - x) = s; grind⟩
  | case4 _ _ x' _ _ _ _ ih =>
    obtain ⟨p, mem, on⟩ := ih h
    exact ⟨p, .tail _ (by rwa [if_neg (show ¬ T ≤ x' by grind)]), on⟩

/-- Each line runs from where it crosses the nearest steeper one, to where it crosses the nearest flatter one. -/
def withRanges (T : Nat) (lines : List (Nat × Nat)) : List Line :=
  let backwards := lines.reverse
  lines.map fun (a, s) => ⟨a, s,
    (backwards.find? (s < ·.2)).elim 0 fun (a', s') => (a - a') / (s' - s),
    (lines.find? (·.2 < s)).elim T fun (a', s') => (a' - a) / (s - s')⟩

theorem mem_withRanges {T p lines} (h : p ∈ lines) : ∃ line ∈ withRanges T lines, ∀ t, line.at t = p.1 + p.2 * t :=
  ⟨_, List.mem_map_of_mem h, fun _ => rfl⟩

theorem withRanges_lowest {T lines} : ∀ line ∈ withRanges T lines, ∀ t ≤ T, t < line.start ∨ line.stop < t →
    ∃ other ∈ withRanges T lines, other.at t < line.at t := by
  refine List.forall_mem_map.2 fun (a, s) _ t within outside => ?_
  suffices ∃ p ∈ lines, p.1 + p.2 * t < a + s * t from
    let ⟨_, mem, lower⟩ := this; let ⟨other, mem, same⟩ := mem_withRanges (T := T) mem; ⟨other, mem, same t ▸ lower⟩
  dsimp only at outside
  rcases outside with early | late
  · cases found : lines.reverse.find? (s < ·.2) with
    | none => simp [found] at early
    | some p =>
      have steeper : s < p.2 := by simpa using List.find?_some found
      rw [found, Option.elim, Nat.lt_div_iff_mul_lt (by omega), Nat.mul_comm, Nat.sub_mul] at early
      exact ⟨p, List.mem_reverse.1 (List.mem_of_find?_eq_some found), by omega⟩
  · cases found : lines.find? (·.2 < s) with
    | none => rw [found, Option.elim] at late; omega
    | some p =>
      have flatter : p.2 < s := by simpa using List.find?_some found
      rw [found, Option.elim, Nat.div_lt_iff_lt_mul (by omega), Nat.mul_comm, Nat.sub_mul] at late
      exact ⟨p, List.mem_of_find?_eq_some found, by omega⟩

end Certify.Lines
