import Std.Data.TreeMap
import Certify.Sub.Ways
/-! A lower bound on the rest of a way. The cost that is left is some whole cells and a remainder, and for each number of
cells a table holds a linear function of the remainder. -/
namespace Certify.Lines

structure Chord where
  (low slope : Int)

def Chord.at (chord : Chord) (r : Nat) : Int := chord.low + chord.slope * r

/-- Joins the lesser value at 0 to the lesser at `span`. -/
def Chord.under (span : Nat) (a b : Chord) : Chord :=
  let low := min a.low b.low
  ⟨low, (min (a.at span) (b.at span) - low) / span⟩

theorem Chord.between {a b : Chord} {r span : Nat} (h : r ≤ span) (first : a.low ≤ b.low) (last : a.at span ≤ b.at span) :
    a.at r ≤ b.at r := by
  unfold Chord.at at *
  rcases Int.le_total a.slope b.slope with steeper | steeper
  · exact Int.add_le_add first (Int.mul_le_mul_of_nonneg_right steeper (by omega))
  · have := Int.mul_le_mul_of_nonneg_right steeper (show 0 ≤ (span - r : Int) by omega)
    grind

theorem Chord.under_le {a b : Chord} {r span : Nat} (h : r ≤ span) :
    (under span a b).at r ≤ a.at r ∧ (under span a b).at r ≤ b.at r := by
  have last : (under span a b).at span ≤ min (a.at span) (b.at span) := by
    by_cases zero : span = 0
    · simp [zero, under, Chord.at]
    · exact Int.add_le_of_le_sub_left (Int.ediv_mul_le _ (by omega))
  exact ⟨between h (Int.min_le_left ..) (by omega), between h (Int.min_le_right ..) (by omega)⟩

/-- No way ends from a cell that is absent. The tables of successive choices share what they have in common. -/
abbrev Table := Std.TreeMap Nat Chord

def Table.Below (table : Table) (cell r : Nat) (value : Int) : Prop := ∃ chord, table[cell]? = some chord ∧ chord.at r ≤ value

def Table.lower (span : Nat) (table : Table) (new : Nat × Chord) : Table :=
  table.insert new.1 (table[new.1]?.elim new.2 (Chord.under span new.2))

theorem Table.lower_all {news : List (Nat × Chord)} {table : Table} {span cell r value} (small : r ≤ span)
    (h : table.Below cell r value ∨ ∃ chord, (cell, chord) ∈ news ∧ chord.at r ≤ value) :
    (news.foldl (lower span) table).Below cell r value := by
  induction news generalizing table with
  | nil => simpa using h
  | cons new rest ih =>
    refine ih ?_
    have under old := Chord.under_le (a := new.2) (b := old) small
    simp only [Below, lower, Std.TreeMap.getElem?_insert, Nat.compare_eq_eq] at h ⊢
    cases found : table[new.1]? <;> grind

/-- A problem with the witness's prices and cells. Times are multiplied by `fine`, so that rounding loses little. -/
structure Priced extends Problem where
  price : Nat → Nat
  (fine width span : Nat)

namespace Priced
variable (P : Priced)

def cells (j : Nat) : Nat := P.cost j / P.width

def extra (j : Nat) : Nat := P.cost j % P.width

/-- What a choice adds if it ends at time `t`, less its price. -/
def charge (x : Choice) (t : Int) : Int := P.fine * P.weight x.item * (x.line.height + x.line.slope * t) - P.price x.item

def net (t : Nat) : List Choice → Int
  | [] => 0
  | x :: rest => P.charge x (t + P.cost x.item : Nat) + net (t + P.cost x.item) rest

/-- The chords for taking a choice, from each cell that it can leave while it touches the curve. -/
def taking (x : Choice) (later : Table) : List (Nat × Chord) :=
  let (length, extra) := (P.length, P.extra x.item)
  let first := (length + extra + P.width - 1 - x.line.stop - P.span) / P.width
  (List.range' first ((length - x.line.start) / P.width + 1 - first)).filterMap fun cell => later[cell]?.map fun chord =>
    (P.cells x.item + cell, ⟨P.charge x (length + extra - cell * P.width) + chord.low - chord.slope * extra, chord.slope - P.fine * P.rate x⟩)

def extend (x : Choice) (later : Table) : Table := (P.taking x later).foldl (Table.lower P.span) later

def table (choices : List Choice) : Table := choices.foldr P.extend {(0, ⟨0, 0⟩)}

variable {P} {t : Nat} {way choices : List Choice}

theorem cost_eq (items : List Nat) : sumOf P.cost items = sumOf P.cells items * P.width + sumOf P.extra items := by
  induction items with
  | nil => simp
  | cons j rest ih => have := Nat.div_add_mod (P.cost j) P.width; simp only [sumOf_cons, ih, cells.eq_1 P j, extra.eq_1 P j]; grind

theorem table_below (wide : 0 < P.width) (among : way.Sublist choices) (touches : P.Touches t way)
    (ends : t + sumOf P.cost (itemsOf way) = P.length) (small : sumOf P.extra (itemsOf way) ≤ P.span) :
    (P.table choices).Below (sumOf P.cells (itemsOf way)) (sumOf P.extra (itemsOf way)) (P.net t way) := by
  induction among generalizing t with
  | slnil => exact ⟨⟨0, 0⟩, by simp [table], Int.le_refl _⟩
  | cons _ _ ih => exact Table.lower_all small (.inl (ih touches ends small))
  | @cons_cons rest _ x _ ih =>
    simp only [itemsOf, List.map_cons, sumOf_cons, ← Nat.add_assoc] at ends small ih ⊢
    obtain ⟨chord, found, below⟩ := ih touches.2 ends (by omega)
    have ⟨early, late⟩ := touches.1
    rw [cost_eq] at ends
    generalize sumOf P.cells _ = cell, sumOf P.extra _ = r at *
    refine Table.lower_all small (.inr ⟨_, List.mem_filterMap.2 ⟨cell, ?_, Option.map_eq_some_iff.2 ⟨chord, found, rfl⟩⟩, ?_⟩)
    · have : (P.length + P.extra x.item + P.width - 1 - x.line.stop - P.span) / P.width < cell + 1 :=
        (Nat.div_lt_iff_lt_mul wide).2 (by rw [Nat.succ_mul]; omega)
      have : cell ≤ (P.length - x.line.start) / P.width := (Nat.le_div_iff_mul_le wide).2 (by omega)
      rw [List.mem_range'_1]; omega
    · clear ih early late small touches
      simp only [Chord.at, net, charge, Problem.rate, ← ends] at below ⊢
      clear ends; push_cast; grind

end Certify.Lines.Priced
