"""Writes down what a release offers and stores, for the tests in tests/promises."""
