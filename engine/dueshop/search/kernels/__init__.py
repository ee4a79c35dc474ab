"""The compiled part of the search. Times are ticks since `now`; costs are floats, per tick."""
