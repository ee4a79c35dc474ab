"""The search against CP-SAT, best-known costs and exact optima. See docs/benchmarks.md."""
