import Certify.Prec.Shares
/-! Claims that bring the boxes' ratios together, by Sinkhorn's scaling. Any claims are sound, so floats may find them. -/
namespace Certify.Prec

/-- Add to each user what it would pay for a unit of claim. -/
def loadsOf (claims loads : FloatArray) : List Part → FloatArray
  | [] => loads
  | e :: rest =>
    let rate := e.rounded.toUInt64.toFloat / e.users.foldl (· + claims[·]!) 1e-300
    loadsOf claims (e.users.foldl (fun loads j => loads.set! j (loads[j]! + rate)) loads) rest

/-- More rounds make the bound worse: what the pairs of a part's users add is greatest when claims follow weights. -/
def rounds : Nat := 5

def evenClaims (users : List Nat) (weights : FloatArray) (parts : List Part) : Array Nat :=
  let zeros := users.foldl (·.set! · 0) weights
  let claims := rounds.repeat (a := weights) fun claims =>
    users.foldl (init := loadsOf claims zeros parts) fun loads j => loads.set! j (if loads[j]! > 0 then weights[j]! / loads[j]! else 0)
  let unit := users.foldl (max · claims[·]!) 1e-300 / 1e9
  users.foldl (fun whole j => whole.set! j ((claims[j]! / unit).toUInt64.toNat + 1)) (.replicate weights.size 0)

end Certify.Prec
