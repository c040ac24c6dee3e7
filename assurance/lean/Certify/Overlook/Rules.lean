import Certify.Overlook.Searches
import Certify.Overlook.Tail
/-! The hard side: take looks by falling index, until they repeat or for a given count. -/
namespace Certify.Overlook
variable (g : Overlook)

/-- The first box of the greatest index among `n`. -/
def top (ρ : Vec) (n : Nat) : Nat := n.fold (fun j _ best => if ρ best < ρ j then j else best) 0

theorem top_spec (ρ : Vec) (n) : top ρ n ≤ n - 1 ∧ ∀ j < n, ρ j ≤ ρ (top ρ n) := by
  induction n with
  | zero => simp [top]
  | succ n ih => rw [top, Nat.fold_succ, ← top]; grind

/-- The indices, the time and the weighted time after some looks. -/
structure State where
  index : Vec
  time : Rat
  sum : Rat
  valid : index.data.size = g.names.size ∧ 0 ≤ time ∧ ∀ j, 0 ≤ index j

variable {g}

/-- What is paid if every Hider who is left is found now. -/
def State.base (s : g.State) : Rat := s.sum + s.time * g.unfound s.index

/-- A state that follows from the indices `ρ`: what is forced from it on is forced from the start. -/
abbrev Reached (g : Overlook) (ρ : Nat → Rat) := { s : g.State // ∀ b, g.Forces s.index (b - s.base) → g.Forces ρ b }

def start (ρ : Nat → Rat) (h : ∀ j < g.names.size, 0 ≤ ρ j) : g.Reached (Vec.ofFn g.names.size ρ) :=
  ⟨⟨.ofFn g.names.size ρ, 0, 0, by grind⟩, fun b h => h.weaken (by simp [State.base]; grind)⟩

abbrev Rounding := { round : Rat → Rat // ∀ x, 0 ≤ x → 0 ≤ round x ∧ round x ≤ x }

def State.look (s : g.State) (round : Rounding) : g.State :=
  let j := top s.index g.names.size
  let time := s.time + g.cost j
  { time
    sum := s.sum + s.index j * g.cost j * time
    index := s.index.set j (round.1 (g.miss j * s.index j))
    valid := ⟨by simp [s.valid.1], Rat.add_nonneg s.valid.2.1 (g.nonneg j), fun i => by
      rw [Vec.get_set]; split
      · exact (round.2 _ (Rat.mul_nonneg (g.box j).1 (s.valid.2.2 j))).1
      · exact s.valid.2.2 i⟩ }

theorem State.forces_look {s : g.State} {round b} (nonempty : 0 < g.names.size)
    (h : g.Forces (s.look round).index (b - (s.look round).base)) : g.Forces s.index (b - s.base) := by
  obtain ⟨inside, greatest⟩ := top_spec s.index g.names.size
  have hj : top s.index g.names.size < g.names.size := by omega
  have lower (i) : (s.look round).index i ≤ g.after s.index (top s.index g.names.size) i := by
    simp only [look, Vec.get_set, after, s.valid.1, hj, and_true]; split
    · subst i; exact (round.2 _ (Rat.mul_nonneg (g.box _).1 (s.valid.2.2 _))).2
    · exact Rat.le_refl
  refine ((h.scale (Q := 1) (by decide) fun i _ => by simpa using lower i).look hj fun i hi => ⟨s.valid.2.2 i, greatest i hi⟩).weaken ?_
  have less : g.unfound (s.look round).index ≤ g.unfound (g.after s.index (top s.index g.names.size)) :=
    total_le fun i _ => Rat.mul_le_mul_of_nonneg_right (lower i) (g.box i).2.2.1
  rw [unfound_after hj, Rat.le_iff_sub_nonneg] at less
  refine le_of_gap _ (Rat.mul_nonneg (s.look round).valid.2.1 less) ?_
  simp only [base]; generalize g.unfound (s.look round).index = left
  simp only [look]; clear h lower less greatest; grind

def Reached.look {ρ} (nonempty : 0 < g.names.size) (round : Rounding) (s : g.Reached ρ) : g.Reached ρ :=
  ⟨s.1.look round, fun b h => s.2 b (State.forces_look nonempty h)⟩

/-- Take exact looks until `done`, as long as the numbers stay short. -/
def Reached.until {ρ} (nonempty : 0 < g.names.size) (done : g.State → Bool) (bits : Nat) : (fuel : Nat) → g.Reached ρ → Check (g.Reached ρ)
  | 0, _ => bad "the looks do not repeat soon enough for the exact rule"
  | fuel + 1, s =>
    if done s.1 then pure s else
    if bits < (s.1.index (top s.1.index g.names.size)).den.log2 then bad "the looks do not repeat soon enough for the exact rule" else
    (s.look nonempty ⟨id, fun _ h => ⟨h, Rat.le_refl⟩⟩).until nonempty done bits fuel

theorem index_range {w : Rat} (j) (h : 0 ≤ w) : 0 ≤ w / g.alone j ∧ w / g.alone j * g.alone j ≤ w := by
  refine ⟨div_nonneg h (g.box j).2.2.1, ?_⟩
  by_cases zero : g.alone j = 0
  · simpa [zero]
  · rw [Rat.div_mul_cancel zero]; exact Rat.le_refl

/-- If some looks cost `C` and scale all indices by `Q`, then they force C + QC + Q²C + ... -/
theorem forces_repeating {ρ : Vec} {Q} (hρ : ∀ j, 0 ≤ ρ j) (s : g.Reached ρ) (low : 0 ≤ Q) (high : Q < 1)
    (scaled : ∀ j < g.names.size, Q * ρ j ≤ s.1.index j) (m : Nat) : g.Forces ρ (s.1.base / (1 - Q) * (1 - Q ^ m)) := by
  induction m with
  | zero => simpa [Rat.sub_self] using forces_zero hρ
  | succ m ih =>
    refine s.2 _ ((ih.scale low scaled).weaken (Std.le_of_eq ?_))
    rw [Rat.pow_succ]; generalize Q ^ m = r; generalize s.1.base = C; clear ih scaled hρ; grind

def exact (nonempty : 0 < g.names.size) : Rule g.rules := fun w hw => do
  let boxes := List.range g.names.size
  let first := start (g := g) (fun j => w j / g.alone j) fun j hj => (index_range j (hw j hj)).1
  let firsts := (boxes.map first.1.index).filter (0 < ·)
  let (level, bits) := (firsts.min?.getD 1, (firsts.map (·.den.log2)).sum + 2 ^ 16)
  let begun ← first.until nonempty (fun s => s.index.data.all (· < level)) bits (10 ^ 18)
  let ρ := Vec.ofFn g.names.size begun.1.index
  let leader := top ρ g.names.size
  let ratio (s : g.State) := s.index leader / ρ leader
  let turn ← (start begun.1.index fun j _ => begun.1.valid.2.2 j).until nonempty
    (fun s => let Q := ratio s; Q < 1 ∧ (1024 < Q.den.log2 ∨ ∀ j ∈ boxes, Q * ρ j = s.index j)) bits (10 ^ 18)
  let Q := ratio turn.1
  let ⟨h⟩ ← ensure (0 ≤ Q ∧ Q < 1 ∧ ∀ j ∈ boxes, Q * ρ j = turn.1.index j) (.badInput "the looks do not repeat soon enough for the exact rule")
  return ⟨begun.1.base + turn.1.base / (1 - Q), fun s legal => le_of_geometric (D := turn.1.base / (1 - Q)) h.1 h.2.1 fun m => by
    have later := forces_repeating (ρ := ρ) (fun j => by have := begun.1.valid.2.2 j; simp only [ρ, Vec.get_ofFn]; split; assumption; decide)
      turn h.1 h.2.1 (fun j hj => Std.le_of_eq (h.2.2 j (List.mem_range.2 hj))) m
    generalize turn.1.base / (1 - Q) = C at later; generalize Q ^ m = r at later
    have whole := begun.2 (begun.1.base + C - r * C) ((later.scale (Q := 1) (by decide) (by simp +contextual [ρ])).weaken
      (Std.le_of_eq (by clear later h; grind)))
    exact Rat.sub_right_le_iff_le_add.1 (whole.bounds (w := w) (fun j hj => by simpa [hj] using index_range j (hw j hj)) s legal)⟩

def wholeUnits : Rounding := ⟨(·.floor), fun x h => ⟨Rat.intCast_nonneg.2 (Rat.le_floor_iff.2 h), x.floor_le⟩⟩

def looks (nonempty : 0 < g.names.size) (count bits : Nat) : Rule g.rules := fun w hw => do
  if 10 ^ 9 < count ∨ 2 ^ 20 < bits then bad "the count or the bits are past the limit"
  let n := g.names.size
  let index := Vec.ofFn n fun j => w j / g.alone j
  let unit := index (top index n) / 2 ^ bits
  let whole := fun j => wholeUnits.1 (index j / unit)
  let fine := commonDenominator ((List.range n).map g.cost) * 2 ^ bits
  let low := Vec.ofFn n fun j => wholeUnits.1 (g.alone j * fine) / fine
  let ⟨h⟩ ← ensure (0 ≤ unit ∧ ∀ j ∈ List.range n, (0 ≤ whole j ∧ unit * whole j ≤ index j) ∧ g.cost j ≤ low j ∧ low j ≤ g.alone j)
    (.notCovered "a rounding went the wrong way")
  have each j (hj : j < n) := h.2 j (List.mem_range.2 hj)
  let s := count.fold (fun _ _ s => s.look nonempty wholeUnits) (start whole fun j hj => (each j hj).1.1)
  return ⟨unit * (s.1.sum + g.tail low s.1.index s.1.time), by
    have rest := s.2 (s.1.sum + g.tail low s.1.index s.1.time) ((forces_potential s.1.valid.2.2).weaken (by
      have := tail_le s.1.valid.2.2 s.1.valid.2.1 fun j hj => (each j hj).2
      rw [State.base]; generalize s.1 = t at this; grind))
    exact (rest.scale (ρ' := index) h.1 fun j hj => by simpa [hj] using (each j hj).1.2).bounds
      fun j hj => by simpa [index, n, hj] using index_range j (hw j hj)⟩

end Certify.Overlook
