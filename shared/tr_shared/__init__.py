"""Code that the four services share.

This package is internal. Only the models that `trmarket.client` returns are public.
"""
