"""Lays out rooms: a coarse topology on CP-SAT, walls slid by a linear programme, then sub-domains re-solved."""
