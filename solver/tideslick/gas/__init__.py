"""Pools of liquefied gas, and the vapour clouds over pools and slicks."""
