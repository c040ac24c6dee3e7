import Certify.Exp.Graph
import Certify.Lib.Smith
import Certify.Lib.Sweep
/-! The exact rule on any graph, and `sets`. A state lists the vertices not yet found, in Smith's order. -/
namespace Certify.Exp
variable {g : Exp} (G : Graph g)

/-- `delay` in one pass. -/
def delayLoop (c w : Nat → Rat) (order : List Nat) : Rat :=
  (order.foldr (fun j (waiting, sum) => (w j + waiting, c j * (w j + waiting) + sum)) (0, 0)).2

theorem delayLoop_eq {c w : Nat → Rat} {order : List Nat} : delayLoop c w order = delay c w order :=
  congrArg Prod.snd (show _ = (total order w, delay c w order) by induction order <;> simp_all [delay])

/-- When some vertices are left, the steps that find them cost at least `floor`. -/
def Floor (g : Exp) (w : Nat → Rat) (floor : List Nat → Rat) : Prop :=
  ∀ s, g.rules.legal s → ∀ left steps : List Nat, left.Perm steps → steps <:+ s.order → floor left ≤ delay s.paid w steps

def Graph.moves (w box : Nat → Rat) (floor : List Nat → Rat) (ceiling : Option Rat) : Sweep.Moves (List Nat) Rat := fun left sum =>
  if ceiling.any (fun top => top ≤ sum + floor left || top ≤ sum + delayLoop box w left) then [] else
  let waiting := total left w
  left.filterMap fun v =>
    (((G.near.get v).filter (·.1 ∉ left)).map (·.2)).min?.map fun length => (left.erase v, sum + length * waiting)

theorem delay_le {c c' w : Nat → Rat} {order : List Nat} (h : ∀ j ∈ order, c j ≤ c' j ∧ 0 ≤ w j) : delay c w order ≤ delay c' w order := by
  induction order with
  | nil => exact Rat.le_refl
  | cons j rest ih =>
    have := Rat.mul_le_mul_of_nonneg_right (h j (.head _)).1 (total_nonneg (l := j :: rest) fun k hk => (h k hk).2)
    have := ih fun k hk => h k (.tail _ hk)
    simp only [delay, total_cons] at *
    clear ih h
    grind

theorem Graph.moves_sound {w box : Nat → Rat} {floor ceiling result} {s : Search} (legal : g.rules.legal s) (hw : ∀ v < g.root, 0 ≤ w v) (below : g.Floor w floor)
    (boxes : ∀ v < g.root, 0 ≤ box v ∧ ∀ e ∈ G.near.get v, box v ≤ e.2) (under : ∀ top, ceiling = some top → delay s.paid w s.order < top)
    (ran : Sweep.run (G.moves w box floor ceiling) g.root {(smithOrder g.root box w, 0)} = result) :
    ∃ low, result = some low ∧ low ≤ delay s.paid w s.order := by
  rw [show Sweep.run _ g.root = Sweep.run _ s.order.length by rw [legal.1.length_eq, List.length_range]] at ran
  obtain ⟨low, found, good⟩ := Sweep.run_good (s := smithOrder g.root box w) (cost := 0) (ran := ran)
    (Good := fun steps left sum => left.Perm steps ∧ steps <:+ s.order ∧ left.Pairwise (fun j k => box j * w k ≤ box k * w j) ∧
      sum + delay s.paid w steps ≤ delay s.paid w s.order)
    (fun v rest left sum ⟨same, ⟨front, split⟩, sorted, cheap⟩ => by
      have inside j (hj : j ∈ v :: rest) : j < g.root := legal.1.mem.1 (split ▸ List.mem_append_right _ hj)
      have hope : delay box w left ≤ delay s.paid w (v :: rest) := by
        rw [← pairBound_sorted sorted, pairBound_perm same]
        refine Rat.le_trans pairBound_le (delay_le fun j hj => ⟨?_, hw j (inside j hj)⟩)
        obtain ⟨u, _, arc⟩ := arc_into legal (inside j hj)
        exact (boxes j (inside j hj)).2 _ ((G.mem_near (inside j hj)).2 arc)
      have kept : ¬ceiling.any fun top => top ≤ sum + floor left || top ≤ sum + delayLoop box w left := by
        rw [delayLoop_eq, Option.any_eq_true]
        rintro ⟨top, isTop, over⟩
        have := under top isTop
        have := below s legal _ _ same ⟨front, split⟩
        clear ran boxes hw inside under below
        grind
      obtain ⟨u, from_, arc⟩ := arc_at legal split
      have outside : u ∉ left := fun h => (List.mem_cons.1 from_).elim (Nat.ne_of_lt (inside u (same.subset h)))
        fun hu => (List.nodup_append.1 (split ▸ legal.1.nodup)).2.2 u hu u (same.subset h) rfl
      have offered : s.paid v ∈ ((G.near.get v).filter (·.1 ∉ left)).map (·.2) :=
        List.mem_map.2 ⟨_, List.mem_filter.2 ⟨(G.mem_near arc.2.2).2 arc, decide_eq_true outside⟩, rfl⟩
      obtain ⟨length, shortest⟩ := Option.isSome_iff_exists.1 (List.isSome_min?_of_mem offered)
      refine ⟨(left.erase v, sum + length * total left w), ?_, fun low lower =>
        ⟨by simpa using same.erase v, ⟨front ++ [v], by simpa using split⟩, sorted.erase _, ?_⟩⟩
      · rw [Graph.moves, if_neg kept]
        exact List.mem_filterMap.2 ⟨v, same.mem_iff.2 (.head _), by rw [shortest]; rfl⟩
      · have := Rat.mul_le_mul_of_nonneg_right ((List.min?_eq_some_iff.1 shortest).2 _ offered)
          (total_nonneg fun j hj => hw j (inside j hj))
        simp only [total_perm same, total_cons, delay] at this lower cheap
        clear ran boxes hw inside under below shortest offered kept hope
        grind)
    (fun _ _ good => good.1.eq_nil) (by simp)
    ⟨smithOrder_isOrder.trans legal.1.symm, List.suffix_rfl, smithOrder_sorted (fun v hv => (boxes v hv).1) hw, Std.le_of_eq (Rat.zero_add _)⟩
  exact ⟨low, found, by simpa [delay, Rat.add_zero] using good.2.2.2⟩

/-- The greatest rational that divides them all. -/
def divisor (numbers : List Rat) : Rat := mkRat (numbers.foldl (·.gcd ·.num.natAbs) 0 : Nat) (numbers.foldl (·.lcm ·.den) 1)

/-- The lengths that count: the shortest between each two neighbours. -/
def Graph.lengths : List Rat :=
  (List.range g.root).flatMap fun v => ((G.near.get v).filter fun e => (G.near.get v).all fun f => f.1 != e.1 || e.2 ≤ f.2).map (·.2)

/-- The lesser of the optimum and a ceiling. Any ceiling is sound. -/
def Graph.sweep (time : Option Rat) (w : Vec) (hw : ∀ v < g.root, 0 ≤ w v) (floor : List Nat → Rat) (below : g.Floor w floor) :
    Check { bound // g.rules.Bounds w bound } := do
  let box := Vec.ofFn g.root fun v => ((G.near.get v).map (·.2)).min?.getD 0
  let ⟨boxes⟩ ← ensureBelow g.root (fun v => 0 ≤ box v ∧ ∀ e ∈ G.near.get v, box v ≤ e.2) fun _ => .badInput "game: a length is negative"
  let grain := divisor w.data.toList * divisor G.lengths
  let ceiling := time.map fun time => (time * total (List.range g.root) w / grain).ceil * grain
  let result := Sweep.run (G.moves w box floor ceiling) g.root {(smithOrder g.root box w, 0)}
  return ⟨(result.merge min ceiling).getD 0, fun s legal => by
    show _ ≤ dot _ _ (finish s.paid s.order)
    rw [legal.1.dot_finish]
    have := fun under => G.moves_sound legal hw below boxes (ceiling := ceiling) (result := result) under rfl
    clear boxes hw below
    clear_value result ceiling
    cases ceiling <;> cases result <;> simp [Option.merge] at this ⊢ <;> grind⟩

def Graph.sets (time : Option Rat) : Rule g.rules := .inWholeNumbers fun w hw =>
  G.sweep time w hw (fun _ => 0) fun s legal _ steps same suffix => by
    refine Rat.le_trans ?_ (delay_le (c := fun _ => 0) fun j hj => ⟨G.paid_nonneg legal (suffix.subset hj), hw j (legal.1.mem.1 (suffix.subset hj))⟩)
    clear same suffix
    induction steps <;> simp_all [delay, Rat.zero_add]

end Certify.Exp
