"""Unidimensional logistic item response models."""
