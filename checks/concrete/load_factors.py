"""Combinations of characteristic load cases: EN 1990 expression 6.10, with the factors of the Kazakh manual."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

GAMMA_G, GAMMA_G_FAVOURABLE, GAMMA_Q = 1.35, 1.0, 1.5
PERMANENT = "permanent"
# ψ0 and ψ2. F is traffic of vehicles up to 30 kN, G of heavier ones; heavy snow is 2.75 kN/m² and more.
PSI = {
    "A": (0.7, 0.3),
    "B": (0.7, 0.3),
    "C": (0.7, 0.6),
    "D": (0.7, 0.6),
    "E": (1.0, 0.8),
    "F": (0.7, 0.6),
    "G": (0.7, 0.3),
    "roof": (0.7, 0.0),
    "snow": (0.7, 0.2),
    "heavy-snow": (0.7, 0.3),
    "wind": (0.6, 0.0),
    "temperature": (0.6, 0.0),
}


def combination_factors(actions: Sequence[str], state: str, profile: str) -> Iterator[tuple[float, ...]]:
    """Factors on load cases that act together, once for each action that may lead.

    The cases of one action, such as the patterns of an imposed load, lead together.
    """
    if state == "quasi-permanent":
        yield tuple(1.0 if action == PERMANENT else PSI[action][1] for action in actions)
        return
    on_permanent, on_variable = ((GAMMA_G, GAMMA_G_FAVOURABLE), GAMMA_Q) if state == "ultimate" else ((1.0,), 1.0)
    for leading in dict.fromkeys(action for action in actions if action != PERMANENT) or [PERMANENT]:
        for gamma_g in on_permanent:
            yield tuple(
                gamma_g
                if each == PERMANENT
                else round(on_variable * (1 if each == leading else _psi_0(each, profile)), 4)
                for each in actions
            )


def _psi_0(action: str, profile: str) -> float:
    return 0.0 if (action, profile) == ("roof", "en") else PSI[action][0]
