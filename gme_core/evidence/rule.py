"""The constants of the rule for groups. docs/method.md explains it, and benchmarks/ablation.py varies each."""

# Propose
FINEST, COARSEST = 2**5.5, 2**-6  # resolutions of the modularity
COUNTS = (2, 3, 4, 6, 10, 16)  # for k-means where no eigenvalue tells the count
CLEAR_GAP = 0.2  # a relative drop of the eigenvalues
STRAY = 0.1  # a component is stray below this share of a typical group's size

# Test
MAX_SAME_GROUP = 0.7  # a graph is hardly divided if more of its pairs of nodes share a group
MIN_LEAD = 0.1  # over a rewired graph's modularity, as a share of what that leaves to gain
MIN_DEPTH = 3.0  # of a valley or a lead, in standard errors
BORDER_STEPS = 2  # how far to each side of a border its valley is looked for, in links

# Choose
LEFT_OUT = {"graph": 0.1, "points": 0.2, "distances": 0.2}  # the share of edges or points that a copy lacks
MATCHES = 3  # a division must come back at this many scales
MIN_RECURRENCE = 0.5
STEADY = 0.8  # the recurrence from which a verdict is sure
LEVELS_APART = 1.34  # the least ratio of two levels' counts
