"""Forking and confining kernels on Linux. No other system imports this package."""
