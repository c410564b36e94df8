"""Cho and Lee's multi-input, single-output account of speed loss."""
