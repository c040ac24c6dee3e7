import Std.Data.HashMap
/-! A dynamic programme that keeps the least cost of each state, one layer of moves at a time. -/
namespace Certify.Sweep

abbrev Layer (σ α : Type) [BEq σ] [Hashable σ] := Std.HashMap σ α

/-- The states one move on, each with its cost from the start. -/
abbrev Moves (σ α : Type) := σ → α → List (σ × α)

variable {σ α : Type} [BEq σ] [Hashable σ] [LE α] [DecidableLE α]

def Reaches (layer : Layer σ α) (state : σ) (cost : α) : Prop := ∃ low, layer[state]? = some low ∧ low ≤ cost

@[specialize] def offer (layer : Layer σ α) (move : σ × α) : Layer σ α :=
  if layer[move.1]?.any (· ≤ move.2) then layer else layer.insert move.1 move.2

theorem offer_all [LawfulBEq σ] [Std.IsLinearPreorder α] {moves : List (σ × α)} {layer state cost}
    (h : Reaches layer state cost ∨ (state, cost) ∈ moves) :
    Reaches (moves.foldl offer layer) state cost := by
  induction moves generalizing layer with
  | nil => simpa using h
  | cons move rest ih =>
    refine ih ?_
    rcases h with ⟨low, h⟩ | h
    · left; unfold offer Reaches; grind
    · refine (List.mem_cons.1 h).imp_left fun same => ?_
      subst same
      cases found : layer[state]? with
      | none => simp [offer, Reaches, found]
      | some old => by_cases less : old ≤ cost <;> simp [offer, Reaches, found, less]

@[specialize] def next (moves : Moves σ α) (layer : Layer σ α) : Layer σ α :=
  layer.toList.foldl (fun new entry => (moves entry.1 entry.2).foldl offer new) {}

theorem next_reaches [LawfulBEq σ] [Std.IsLinearPreorder α] {moves : Moves σ α} {layer : Layer σ α} {s t low cost}
    (h : layer[s]? = some low) (move : (t, cost) ∈ moves s low) :
    Reaches (next moves layer) t cost := by
  rw [next, ← List.foldl_flatMap]
  exact offer_all (.inr (List.mem_flatMap.2 ⟨(s, low), by simpa, move⟩))

@[specialize] def after (moves : Moves σ α) : Nat → Layer σ α → Layer σ α
  | 0, layer => layer
  | k + 1, layer => after moves k (next moves layer)

/-- If a line of play keeps `Good` from move to move, however far its costs are lowered, it is found at the end. -/
theorem after_good [LawfulBEq σ] [Std.IsLinearPreorder α] {moves : Moves σ α} (Good : List Nat → σ → α → Prop)
    (step : ∀ v rest s cost, Good (v :: rest) s cost → ∃ move ∈ moves s cost, ∀ low ≤ move.2, Good rest move.1 low)
    {steps s cost} {layer : Layer σ α} (start : layer[s]? = some cost) (good : Good steps s cost) :
    ∃ last low, (after moves steps.length layer)[last]? = some low ∧ Good [] last low := by
  induction steps generalizing s cost layer with
  | nil => exact ⟨s, cost, start, good⟩
  | cons v rest ih =>
    obtain ⟨move, offered, still⟩ := step _ _ _ _ good
    obtain ⟨low, found, lower⟩ := next_reaches start offered
    exact ih found (still low lower)

/-- The least cost of the empty state after so many layers, if it is reached. A state lists what is left to do. -/
def run (moves : Moves (List Nat) Rat) (k : Nat) (layer : Layer (List Nat) Rat) : Option Rat := (after moves k layer)[([] : List Nat)]?

theorem run_good {moves : Moves (List Nat) Rat} (Good : (steps state : List Nat) → Rat → Prop)
    (step : ∀ v rest s cost, Good (v :: rest) s cost → ∃ move ∈ moves s cost, ∀ low ≤ move.2, Good rest move.1 low)
    (done : ∀ s cost, Good [] s cost → s = []) {steps s cost layer result}
    (start : layer[s]? = some cost) (good : Good steps s cost) (ran : run moves steps.length layer = result) :
    ∃ low, result = some low ∧ Good [] [] low := by
  obtain ⟨last, low, found, good⟩ := after_good Good step start good
  cases done _ _ good
  exact ⟨low, ran ▸ found, good⟩

end Certify.Sweep
