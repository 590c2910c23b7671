"""Manifests of claims that must keep holding, and running them."""
