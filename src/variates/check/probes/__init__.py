"""Experiments on an answer. Each chooses the uniforms, runs it, and judges the results."""
