import Certify.Frame.Checker
import Certify.Lib.Smith
import Certify.Sub.Steps
/-! The exact rule, and the rule `boxes`. -/
namespace Certify.Sub
variable (g : Sub) (valid : Submodular (g.function.on g.names.size))

theorem pays_eq {order j} (legal : IsOrder g.names.size order) (hj : j < g.names.size) :
    g.rules.pays j order = g.function.on g.names.size (j :: earlier order j).contains :=
  (SetFunction.on_contains (List.nodup_cons.2 ⟨not_earlier_self, legal.nodup.sublist (List.takeWhile_sublist _)⟩)
    (List.forall_mem_cons.2 ⟨hj, fun _ hi => legal.mem.1 (mem_of_earlier hi)⟩)).symm

theorem suffixCost_eq {w F} {l : List Nat} (once : l.Nodup) :
    suffixCost w F l = ∑ j ∈ l, w j * F (j :: earlier l.reverse j).contains := by
  induction l with
  | nil => rfl
  | cons i rest ih =>
    rw [List.nodup_cons] at once
    rw [suffixCost, ih once.2, total_cons, List.reverse_cons]
    congr 1
    · congr 2; funext k; simp [earlier_append, earlier_cons, once.1]
    · exact total_congr fun j hj => by simp [earlier_append, hj]

/-- The function on the subsets of `P`. -/
def tabulate (P : List Nat) : SetFunction → Cube P
  | .coverage elements covers weight => .meeting ((List.range elements.size).map fun e => (P.filter (e ∈ covers ·), weight e)) P
  | f => .tabulate f.value [] P

theorem get_tabulate {P S} (f) : (tabulate P f).get S = f.value (P.filter S) := by
  cases f with
  | coverage =>
    rw [tabulate, Cube.get_meeting, total_map]
    exact total_congr fun e _ => ite_congr (by simp; grind) (fun _ => rfl) fun _ => rfl
  | _ => simp [tabulate, Cube.get_tabulate, SetFunction.value_perm (List.reverse_perm _)]

def exact : Rule g.rules := .inWholeNumbers fun w hw => do
  let P := (List.range g.names.size).filter (w · ≠ 0)
  if 40 < P.length then bad "the exact rule takes at most 40 locations"
  return ⟨leastCost w (tabulate P g.function), fun order legal => by
    have back : IsOrder g.names.size order.reverse := order.reverse_perm.trans legal
    refine Rat.le_trans (leastCost_le (List.nodup_range.filter _) back.nodup (fun j hj => back.symm.subset (List.mem_filter.1 hj).1)
      (fun j hj => hw j (back.mem.1 hj)) valid.nonneg (fun S => ?_) ?_) (Std.le_of_eq ?_)
    · rw [get_tabulate, List.filter_filter]; exact valid.mono (by simp +contextual)
    · rw [get_tabulate, List.filter_filter]; exact valid.empty
    · rw [suffixCost_eq back.nodup, total_perm back, List.reverse_reverse]
      exact dot_congr fun j hj => by rw [g.pays_eq legal hj]⟩

/-- Boxes of these costs cost no more together than the function. -/
def Cheaper (mass : Rat) (b : Vec) : Prop :=
  b.data.size = g.names.size ∧ ∀ S, total ((List.range g.names.size).filter S) b ≤ mass * g.function.on g.names.size S

include valid in
theorem marginals_le {seen order : List Nat} (S : Nat → Bool) (once : (seen ++ order).Nodup) (inside : ∀ j ∈ seen ++ order, j < g.names.size) :
    (∑ x ∈ g.function.stepsFrom seen order, if S x.1 then x.2.2 - x.2.1 else 0) +
      g.function.on g.names.size (fun j => S j && seen.contains j) ≤ g.function.on g.names.size S := by
  induction order generalizing seen with
  | nil => exact (Rat.zero_add _).symm ▸ valid.mono (by simp +contextual)
  | cons j rest ih =>
    have once' : (j :: seen ++ rest).Nodup := List.perm_middle.nodup_iff.1 once
    have inside' : ∀ i ∈ j :: seen ++ rest, i < g.names.size := fun i hi => inside i (List.perm_middle.symm.subset hi)
    have ih := ih once' inside'
    have once' := (List.nodup_append.1 once').1
    rw [SetFunction.stepsFrom, total_cons, ← SetFunction.on_contains once' fun i hi => inside' i (List.mem_append_left _ hi),
      ← SetFunction.on_contains once'.of_cons fun i hi => inside i (List.mem_append_left _ hi)]
    clear inside inside' once once'
    by_cases mem : S j
    · have := valid.lattice (fun i => S i && (j :: seen).contains i) seen.contains
      rw [show (fun i => S i && (j :: seen).contains i || seen.contains i) = (j :: seen).contains from
          funext fun i => by by_cases i = j <;> simp +contextual [*],
        show (fun i => S i && (j :: seen).contains i && seen.contains i) = fun i => S i && seen.contains i from
          funext fun i => by by_cases i ∈ seen <;> simp [*]] at this
      simp only [mem, if_true]; grind
    · rw [show (fun i => S i && (j :: seen).contains i) = fun i => S i && seen.contains i from
        funext fun i => by by_cases i = j <;> simp [*]] at ih
      rwa [if_neg mem, Rat.zero_add]

/-- Add `p` times the marginal costs along a list. -/
def addList {mass} (b : { b // g.Cheaper mass b }) (p : Rat) (order : List Nat) : Check { b // g.Cheaper (mass + p) b } := do
  let ⟨hp⟩ ← ensure (0 ≤ p) (.rejected s!"the probability {p} is negative")
  let listed := (Vec.ofFn g.names.size fun _ => 0).tally (order.map (·, 1))
  let ⟨h⟩ ← ensure (order.mergeSort = (List.range g.names.size).filter (listed · ≠ 0)) (.rejected "a location is listed twice")
  return ⟨b.1.tally ((g.function.steps order).map fun (j, before, after) => (j, p * (after - before))), by simp [b.2.1], fun S => by
    have same := h ▸ order.mergeSort_perm _
    have once := same.nodup_iff.1 (List.nodup_range.filter _)
    have inside j (hj : j ∈ order) := List.mem_range.1 (List.mem_filter.1 (same.symm.subset hj)).1
    have new := g.marginals_le valid (seen := []) S once inside
    simp only [List.contains_nil, Bool.and_false, valid.empty, Rat.add_zero] at new
    rw [total_congr fun j hj => Vec.get_tally (b.2.1 ▸ List.mem_range.1 (List.mem_filter.1 hj).1), total_add, Rat.add_mul]
    refine Rat.le_trans (Rat.add_le_add_right.2 (b.2.2 S)) (Rat.add_le_add_left.2 (Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_left new hp)))
    rw [total_comm, ← total_mul_left, SetFunction.steps_eq, SetFunction.stepsFrom_eq once]
    simp only [total_map, @eq_comm Nat]
    refine total_le fun j hj => Std.le_of_eq ?_
    split
    · exact (total_congr (by grind)).trans (total_single (a := j) (f := fun _ => _) (List.nodup_range.filter S) (by simpa [inside j hj]))
    · rw [Rat.mul_zero]; exact total_eq_zero (by grind)⟩

def boxes (index : Index g.names.size) (json : Json) : Rule g.rules := .inWholeNumbers fun w hw => do
  json.only ["rule", "orders"]
  let lists ← json.read "orders" <| Json.each fun entry => do
    entry.only ["probability", "order"]
    return (← entry.read "probability" Json.number, ← entry.read "order" (Json.each fun name => Fin.val <$> index.read name))
  let unit := commonDenominator (lists.toList.map (·.1))
  let none : (mass : Rat) × { b // g.Cheaper mass b } := ⟨0, .ofFn g.names.size fun _ => 0, by simp, fun S => by
    simp [total_eq_zero, Vec.get_ofFn]⟩
  let ⟨mass, b, cheaper⟩ ← lists.foldlM (init := none) fun ⟨_, b⟩ (p, order) => (⟨_, ·⟩) <$> g.addList valid b (unit * p) order.toList
  let ⟨one⟩ ← ensure (mass = unit) (.rejected s!"the probabilities sum to {mass / unit}, not 1")
  let ⟨costs⟩ ← ensureBelow g.names.size (0 ≤ b ·) fun _ => .badInput "the function is not monotone"
  return ⟨smith g.names.size b w / unit, fun order legal => by
    refine Rat.not_lt.1 fun less => Rat.not_lt.2 (Rat.le_trans (smith_le costs hw legal) ?_) ((Rat.lt_div_iff' (commonDenominator_pos _)).1 less)
    refine Rat.le_trans (dot_le hw (v' := fun j => unit * g.rules.pays j order) fun j hj => ?_) (Std.le_of_eq ?_)
    · rw [g.pays_eq legal hj, ← one, finish, Rat.add_comm, ← total_cons]
      refine Rat.le_trans (Std.le_of_eq (total_perm (filter_contains ?_ List.nodup_range ?_).symm)) (cheaper.2 _)
      · exact List.nodup_cons.2 ⟨not_earlier_self, legal.nodup.sublist (List.takeWhile_sublist _)⟩
      · exact List.forall_mem_cons.2 ⟨List.mem_range.2 hj, fun _ hi => legal.subset (mem_of_earlier hi)⟩
    · rw [dot, dot, ← total_mul_left]; exact total_congr fun _ _ => by rw [← Rat.mul_assoc, Rat.mul_comm _ unit, Rat.mul_assoc]⟩

end Certify.Sub
