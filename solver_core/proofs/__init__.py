"""Proofs that a brief cannot be met. They hold for rooms of any shape, never only for a grid."""
