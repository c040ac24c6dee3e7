import Certify.Prec.Shares
/-! Claims that give the boxes about one ratio, by Sinkhorn's scaling. Any claims are sound, so floats may find them. -/
namespace Certify.Prec

def loadsOf (claims loads : FloatArray) : List Part → FloatArray
  | [] => loads
  | e :: rest =>
    let rate := e.rounded.toUInt64.toFloat / e.users.foldl (· + claims[·]!) 1e-300
    loadsOf claims (e.users.foldl (fun loads j => loads.set! j (loads[j]! + rate)) loads) rest

def evenClaims (users : List Nat) (weights : Array Nat) (zeros : FloatArray) (parts : List Part) : (rounds : Nat) → FloatArray → FloatArray
  | 0, claims => claims
  | rounds + 1, claims => evenClaims users weights zeros parts rounds <|
    users.foldl (init := loadsOf claims zeros parts) fun loads j =>
      let load := loads[j]!
      loads.set! j (if load > 0 then weights[j]!.toUInt64.toFloat / load else 0)

def wholeClaims (users : List Nat) (claims : FloatArray) : Array Nat :=
  let unit := users.foldl (max · claims[·]!) 1e-300 / 1e9
  users.foldl (fun whole j => whole.set! j ((claims[j]! / unit).toUInt64.toNat + 1)) (.replicate claims.size 0)

end Certify.Prec
