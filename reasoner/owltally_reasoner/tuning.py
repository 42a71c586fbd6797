"""The numbers that steer the search. They change how long an answer takes, and never which it is.

A step is the unit of `Budget`: some 20 microseconds of work.
"""

# Normal form
WIDEST_WATCHED_DISJUNCTION = 24  # operands; a wider one is looked at only when its turn comes
DEEPEST_UNION = 4  # of nested disjunctions that are searched for nominals
SLOTS_AT_A_TIME = 1024  # new nominals

# The graph
EDGES_OF_A_HUB = 100
FACTS_KEPT_FOR_REUSE = 400_000  # in the trees of earlier classes, at about 300 bytes each

# The search
CLASHES_BEFORE_SHARING_THE_GOAL = 30
CLASHES_BEFORE_A_CLEAN_START = 60
CLASHES_BETWEEN_RESTARTS = 100  # of those that come of a guess at a nominal
LONG_BACKJUMP = 300  # levels
RETIRED_BEFORE_BREADTH_FIRST = 40
PLACEMENTS_IN_VIEW = 200
FEW_NOMINALS = 3  # fewer are introduced without first taking a census

# The algebraic module
MANY_PLACES = 100  # more are taken to be alike until a plan fails
FEWEST_IN_A_FAMILY = 7  # of restrictions that exclude each other; fewer are left to probing
STEPS_FOR_A_PROBE = 40
PAIRS_PROBED_FOR_A_COLUMN = 60
ROUNDS_BEFORE_SPREADING = 1  # from the units that a plan joined to those they conflict with
COMPATIBLE_PAIRS_IN_A_ROW = 12  # after which probing leaves a suspect alone
BRANCHES_FOR_TRIMMING = 40  # to confirm a proof without one of its rules
MOST_TRIMMING = 4000  # tries, times the rules in each

# The census
FIRST_CENSUS_STEPS = 32_000  # three times as many after each census that is cut short
WRONG_PLACES_BEFORE_A_CENSUS = 8  # and one more for every four individuals
CENSUS_SPLITS = 2
LONGEST_CHAIN_OF_CAPACITIES = 3
FACTS_IN_A_STEP = 8

# Allocation
CLASHES_OF_A_STRUGGLE = 3
STEPS_BEFORE_AN_ALLOCATION = 1500
FIRST_ALLOCATION_STEPS = 16_000  # at least four times as many each time after
PLACES_FOR_AN_INDIVIDUAL = 200  # at most, in guessing the size of an encoding
MOST_ROOTS_TO_ALLOCATE = 5000
MOST_SPARES = 600
DEEPEST_SPARE = 2
ALLOCATOR = "linearization_level:2"  # CP-SAT's settings

# Counting
TOLERANCE = 1e-7
MOST_SPLITS = 150  # one inside the other
GREEDY_BACKTRACKS = 60
BRANCHES_FOR_A_PROOF = 600  # of our own exact search, before CP-SAT takes over
MOST_PARTS_OF_A_PROOF = 9
ROUNDING_NODES = 200  # for the MIP that tries whole numbers with the known columns
LARGEST_PRESOLVED = 500  # rows: a larger MIP gets only the quick parts of presolving
STEPS_FOR_A_MIP = 200
STEPS_FOR_A_MIP_NODE = 40
STEPS_IN_A_SECOND = 40_000  # of CP-SAT's deterministic time
READABLE_ROWS = 12
ODD_SHARE = 1 / 6  # of a proof's rows: a shape that is rarer may be idle

# Data
FACTS_WORTH_A_SUMMARY = 500
LARGEST_SUMMARY = 0.5  # of the individuals
SUMMARIES = 3  # each finer than the last
ROUNDS_OF_COLOURING = 6
STEPS_FOR_A_SUMMARY = 20_000
SUMMARY_STEPS_AN_AXIOM = 4
MOST_REGIONS = 64  # of the values of a key
LARGEST_PATTERN = 30  # facts
TRIES_FOR_A_RECORD = 300
