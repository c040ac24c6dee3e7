import Certify.Sub.Ways
/-! A part of a list with repeats, as one number. Each item has a digit, with a bit for each time that it is listed. -/
namespace Certify.Lines
variable {items part : List Nat} {i j : Nat}

def place (items : List Nat) (j : Nat) : Nat := 2 ^ items.countP (· < j)

def radix (items : List Nat) (j : Nat) : Nat := 2 ^ items.count j

theorem place_succ : place items (j + 1) = place items j * radix items j := by
  rw [place, place, radix, ← Nat.pow_add]
  congr 1; induction items <;> grind

theorem place_dvd (h : j < i) : place items j * radix items j ∣ place items i :=
  place_succ ▸ Nat.pow_dvd_pow 2 (List.countP_mono_left (by grind))

/-- What the digits below `j` are worth. -/
def lowDigits (items part : List Nat) (j : Nat) : Nat := sumOf (fun i => if i < j then place items i else 0) part

theorem lowDigits_succ : lowDigits items part (j + 1) = lowDigits items part j + place items j * part.count j := by
  unfold lowDigits; induction part <;> grind

theorem lowDigits_lt (fits : ∀ j, part.count j < radix items j) : lowDigits items part j < place items j := by
  induction j with
  | zero => clear fits; induction part <;> simp_all [lowDigits, place]
  | succ j ih => have := Nat.mul_le_mul_left (place items j) (fits j); rw [lowDigits_succ, place_succ]; rw [Nat.mul_succ] at this; omega

theorem digits_split : ∃ high, sumOf (place items) part = lowDigits items part j + place items j * (part.count j + radix items j * high) := by
  unfold lowDigits
  induction part with
  | nil => exact ⟨0, rfl⟩
  | cons i rest ih =>
    obtain ⟨high, same⟩ := ih
    by_cases above : j < i
    · obtain ⟨more, whole⟩ := place_dvd (items := items) above
      exact ⟨high + more, by grind⟩
    · exact ⟨high, by grind⟩

theorem digit (h : ∀ j, part.count j ≤ items.count j) : sumOf (place items) part / place items j % radix items j = part.count j := by
  have fits j : part.count j < radix items j := Nat.lt_of_le_of_lt (h j) Nat.lt_two_pow_self
  obtain ⟨high, same⟩ := @digits_split items part j
  rw [same, Nat.add_mul_div_left _ _ (show 0 < place items j from Nat.two_pow_pos _), Nat.div_eq_of_lt (lowDigits_lt fits), Nat.zero_add,
    Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt (fits j)]

end Certify.Lines
