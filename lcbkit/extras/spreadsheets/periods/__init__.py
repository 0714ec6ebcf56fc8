"""From the labels of periods to a timeline."""
