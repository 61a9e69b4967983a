"""Follows the solutions of r(x, λ) = 0 through limit points and bifurcations.

A step is one vector: the change of each unknown, then that of the load factor λ.
"""
