"""Matrices in and out."""
