import Certify.Frame.Listed
import Certify.Prec.Checker
import Certify.Sub.Area
import Certify.Sub.AsPrec
import Certify.Sub.Lines
import Certify.Sub.Rules
namespace Certify.Sub
variable (g : Sub)

/-- The value on one location. -/
def alone : SetFunction → Nat → Rat
  | .coverage elements covers weight, j => ∑ e ∈ ((covers j).filter (· < elements.size)).eraseDups, weight e
  | f, j => f.value [j]

theorem nodup_eraseDups (l : List Nat) : l.eraseDups.Nodup := by
  match l with
  | [] => simp
  | a :: l => rw [List.eraseDups_cons]; exact List.nodup_cons.2 ⟨by simp, nodup_eraseDups _⟩
termination_by l.length
decreasing_by exact Nat.lt_succ_of_le (List.length_filter_le ..)

theorem alone_eq {f j} : alone f j = f.value [j] := by
  cases f <;> try rfl
  next elements _ _ =>
  rw [alone, ← total_perm (filter_contains (nodup_eraseDups _) (List.nodup_range (n := elements.size)) (by simp)), total_filter]
  exact total_congr (by simp +contextual)

def checker : Check (Checker g.rules) := do
  let ⟨valid⟩ ← within "game" (g.function.validate g.names.size)
  let index := Index.of g.names
  return {
    rows := g.names
    divisors _ := pure ⟨.ofFn g.names.size (alone g.function), by simp +contextual [alone_eq]⟩
    alone _ := pure ⟨.ofFn g.names.size (alone g.function), fun j (hj : j < g.names.size) order legal => by
      rw [g.pays_eq legal hj, Vec.get_ofFn_of_lt hj, alone_eq, ← SetFunction.on_contains (n := g.names.size) (by simp) (by simpa)]
      exact valid.mono (by simp)⟩
    mix := listedMix fun json => do
      let ⟨order, legal⟩ ← index.readOrder json
      return ⟨g.function.payoffs g.names.size order, order, legal, fun _ hj => (SetFunction.payoffs_get legal hj).symm⟩
    rule
      | "", _ => g.exact valid
      | "boxes", json => g.boxes valid index json
      | "area", json => g.area json
      | "lines", json => g.lines json
      | "prec", json => g.byPrec fun prec w hw => do
        json.only ["rule", "witness"]
        let some inner := json.get? "witness" | bad "the key \"witness\" is missing"
        if inner matches .object #[] then bad "witness: the rule has no name"
        (← prec.checker).rule (← inner.rule) inner w hw
      | name, _ => .unknown name }

end Certify.Sub
