"""The kit's speed, as ratios measured in one run. See docs/benchmark.md."""
