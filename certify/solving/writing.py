"""Certificates as JSON data. What is written here is parsed and checked again, so it is not trusted."""

from typing import Any

from certify.checker.certificate import FORMAT, Certificate, Player1, Player2, is_compact
from games.picks import with_rows
from games.reading.limits import MAX_WORK
from games.reading.numbers import write_number


def write_strategies(player1: Player1, player2: Player2) -> dict[str, Any]:
    """Both strategies as certificates and results hold them."""
    written: dict[str, Any] = {"player1": player1, "player2": player2}
    if isinstance(player1, dict) and not is_compact(player1):
        written["player1"] = {row: write_number(share) for row, share in player1.items()}
    if isinstance(player2, list):
        written["player2"] = [{"probability": write_number(share), "play": play} for share, play in player2]
    return written


def ample_steps(needed: int) -> int:
    """The checker's default limit if that is enough, and otherwise one of two digits that is."""
    unit: int = 10 ** max(0, len(str(needed)) - 2)
    return max(MAX_WORK, -(-needed // unit) * unit)


def check_command(steps: int, path: str) -> str:
    """What a referee must type."""
    option = f"--steps {steps:.1e} ".replace("e+0", "e").replace("e+", "e") if steps > MAX_WORK else ""
    return f"certify check {option}{path}"


def steps_notes(steps: int) -> list[str]:
    """A note, if a plain `certify check` would refuse the certificate."""
    note = f"the proof is past the checker's default limit, so check it with: {check_command(steps, 'FILE')}"
    return [note] if steps > MAX_WORK else []


def write_certificate(certificate: Certificate) -> dict[str, Any]:
    """The inverse of `parse_certificate`."""
    proofs = with_rows(certificate.game).base.ideal_proofs
    return {
        "format": FORMAT,
        "game": certificate.game.document(),
        "lower": write_number(certificate.lower),
        "upper": write_number(certificate.upper),
        **write_strategies(certificate.player1, certificate.player2),
        "witness": certificate.witness,
        **({"ideal": proofs} if proofs else {}),
        **{key: proof for key in ("ranges", "player2_ranges") if (proof := getattr(certificate, key))},
    }
