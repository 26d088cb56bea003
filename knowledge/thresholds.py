"""Every number that a rule compares against, with what it rests on.

"Measured" means set on the accuracy benchmark and confirmed on fresh seeds. Limits on size and
buffers, which decide nothing about the data, stay beside the code that they bound.
"""

# Reading a file

# With this share of rows as wide as the titles, the others have empty cells. Set on real files.
FULL_ROWS = 0.1
# Seconds. A time of day has wrapped if it falls by over a day less this, as from 22:00 to 01:00.
MIDNIGHT_GAP = 4 * 3600
# A label's spelling that is under this share of a like one is a slip. Settings are far more even.
SLIP_SHARE = 0.1
# Distinct syllables from which Korean is told from Chinese. Set on column names in both.
FEWEST_SYLLABLES = 4
# Decimals fewer than any other row's, for a last line to be cut. Rounding drops as many 1 in 1,000.
LOST_DIGITS = 3
# Rows under a line of words that make it a second header. One may follow prose by chance.
ROWS_UNDER_A_HEADER = 2
# Share of control bytes from which a file is binary. Random bytes have 10%, and text has none.
MOST_CONTROL_SHARE = 0.01
# A sheet with so many times fewer numbers than another holds notes or settings. Set on real files.
SIDE_SHEET = 20
# Share of an ns-3 trace's old values that are the new one of the row before, with a few lines lost.
CHAINED_ROWS = 0.9

# What a table means. "Set on the layouts" is on the layout benchmark, confirmed on fresh seeds.

# Kinds of event in a log: arrival, and the start and end of up to 20 stages.
MOST_EVENT_KINDS = 42
# Share of an event's entities under which a step from it is a slip of the log, and no route.
RARE_STEP = 0.02
# Rows for each entity in such a log. Each has two or more, bar those that are unfinished.
EVENTS_PER_ENTITY = 4 / 3
# Values of a setting: of one that only its name suggests, and of one that only has a few words.
# More are likelier to be ids. Set on the layouts.
MOST_SETTINGS = 200
MOST_WORDS = 20
# Rows for each value from which an id is a code of a few machines, not of entities.
ROWS_PER_CODE = 10
# Share of a column's moves that go one way, for a clock; and upwards, for a clock that is named
# so. Arrivals logged on departure rise in about 4 steps of 5. Set on the layouts.
IN_ORDER = 0.9
MOSTLY_RISING = 0.75
# Share of rows at which a count moves by one, when it is logged at each change and at each start.
EVERY_STEP = 0.97
# Values that make a counter, or a column named like a clock, finer than a factor usually is; and
# the same for a column with no such name. Set on the layouts.
FEWEST_TICKS = 10
FEWEST_UNNAMED_TICKS = 20
# Runs that are cut off by a clock of events seldom have equally many rows; three, hardly ever.
RUNS_IN_STEP = 3
# Rows in a run, on average, for a fall of the clock to be a new start and not noise.
SHORTEST_RUN = 4
# Values up to which a column that counts from 0 or 1 is likelier a factor than a run number.
FEW_LEVELS = 3
# Share of a design's combinations that have a row, when some runs were lost. Set on the layouts.
FULL_GRID = 0.7
# Share of all pairs of entity and time that have a row, when entities are logged at every step.
FULL_PANEL = 0.9
# Chance of an output being as balanced as a design, and as regular as a loop, from which it is
# taken for one; and the first of these from which it is worth a question. Five and five in two
# blocks have 0.008, and ten and ten in any order 0.18.
DESIGNED_CHANCE = 0.001
PATTERN_CHANCE = 0.01
SUSPECT_CHANCE = 0.25
# A setting's rarest value over its commonest: with a few runs lost, and with unequal effort.
NEARLY_EVEN = 0.75
ROUGHLY_EVEN = 0.5
# χ² over its degrees of freedom is 0 for a full design, 1 for an output, and about the share of
# missing cells for runs of unequal length.
CROSSED_DISPERSION = 0.5
# Level of every test of a layout, after allowing for the outputs and columns tried. A table meets
# up to ten such tests, so honest runs are split or questioned in about 1 table in 1,000.
LAYOUT_LEVEL = 0.0001
# Level of the test that each period of a counter begins where the last one ended. Ranks reach it
# from 11 seams on, and the limit below must be met as well.
CARRY_LEVEL = 0.001
# An output's move across a seam, over its move from a period's start to its end. Independent
# periods have about 1 or more, even if their levels rise in turn and so pass the test above.
SMALL_JUMP = 0.5
# Variance between runs over what their own noise explains. Measured: short runs of a busy queue
# reach 12 in under 1 study in 200.
UNLIKE_RUNS = 12
# Kurtosis is 1.8 for a uniform draw and 3 for a normal result; 50 normal ones fall under this in
# about 1 sample of 20.
FLAT_KURTOSIS = 2.15
# Factor by which agents' mean step varies more or less than that of independent runs.
LOCKSTEP = 2
# Rows under each setting up to which a bare counter numbers runs. Beyond it, reading independent
# results as one series gives the same interval.
MOST_TALLIED = 100
# Standard errors by which weights must move a mean to matter; chance passes it once in 370.
WEIGHT_SHIFT = 3
# Ratio of means from which two labels may be different measures. Set on the layouts.
UNLIKE_SCALES = 3
# How often a subgroup changes from row to row, over what shuffling would give. Priorities logged on
# departure come in stretches, and still reach 0.5 at load 0.9; blocks of settings are near 0.
MIXED_ROWS = 0.25
# The quantile of the stays for which a log of finished entities lacks some at its end.
LONG_STAY = 0.998
# Times the longest finished stay, from which an unfinished one has left without being logged.
OVERSTAY = 3
# The most by which a logged capacity's mean may be off. That bound is several times the likely
# error, and a utilisation's half-width is seldom under 1% of it.
UNSEEN_CAPACITY = 0.03
# Values that a model may fail to give, over the root of their number. Were those two standard
# deviations from the rest, the mean would move by half a standard error, and 95% would cover 92%.
FAILED_VALUES = 0.25
# The same for blank results, which have more innocent causes, and are taken to be half as far off.
BLANK_RESULTS = 0.5
# Modules in a vector from which they are one output. A few, such as the queues of three priority
# classes, usually have parts of their own to play, and fit on the screen.
MANY_MODULES = 5
# Share of the time for which more may seem to be in service than the capacity, through rounding.
OVER_CAPACITY = 0.01
# Ranges of the other values by which a placeholder stands apart from them. The largest of 100
# exponential values is that far beyond the rest with a chance under 1 in 100,000.
PLACEHOLDER_GAP = 3
# From here on a value is a program's "infinity": the largest 64-bit integer is 9e18.
HUGE_PLACEHOLDER = 9e18
# A clock that starts beyond this counts seconds from 1970.
EPOCH = 1e9
CENTURY_END = 4.1e9  # the year 2100, in those seconds
# A log that begins after so many times its own length did not wait out a warm-up: its clock has
# another zero. Set on real files, whose warm-ups reach twice what they record.
FAR_START = 4
# In the year 9892; later ones cannot be written as dates.
LAST_DATE = 2.5e11

# Rows that stand for a longer column, and from which a table is too large for the costlier tests.
# At the first, a share is known to within 1%.
SAMPLE = 20_000
LARGE_TABLE = 200_000
# Share of a derived parameter's variance that rounding it to two digits may leave unexplained.
FORMULA_SLACK = 0.01
# Bounds on the work of a layout's tests, each far above what the real studies tried have needed:
# outputs in one test, columns tried as a key and in one key (a run, a measure and four factors),
# unused columns, counters of periods, groups of runs, steps of a clock, and readings of a log.
MOST_OUTPUTS_TRIED = 12
MOST_KEY_CANDIDATES = 10
LONGEST_KEY = 6
MOST_SUSPECTS = 20
MOST_PERIOD_COUNTERS = 6
MOST_GROUPS = 12
STEPS_COMPARED = 2000
MOST_READINGS = 8
# Runs in a group for its variance to mean anything, and results that cannot all repeat by chance.
FEWEST_IN_GROUP = 3
FEWEST_DISTINCT = 5
# Batches of a run: few enough to outlast most memories, and enough to show one that remains.
NOISE_BATCHES = 8
# Significant digits that people type for a setting: of a few values, and of ten or more.
TYPED_DIGITS = 6
DIGITS_IN_A_LONG_LIST = 2
# The least for the largest of some seeds; generators are seeded from 2³¹ or so.
SMALLEST_SEED = 100_000
# The 0.1% point of √n times the Kolmogorov-Smirnov distance.
EVEN_SCATTER = 1.95
# A Latin hypercube strays at most one step from an even ladder, and printing adds a little. Twenty
# uniform draws do as well with a chance of about 1 in 100,000.
LADDER_SLACK = 1.05
# A lag-one correlation of signs that shuffled rows do not have; the distance from uniform that a
# daily swing in arrivals gives; and the median step, over the range, of arrivals logged on
# departure. Shuffled times have 0.29. Set on the layouts.
ORDERLY = 0.3
UNEVEN_ARRIVALS = 0.06
SMALL_STRIDE = 0.1
# Standard errors of a lag-one correlation from which rows follow from each other: 1 in 740.
MEMORY_SCORE = 3
# A sum of squared z-scores under this is rounding.
ROUNDING_ERROR = 1e-12
# The share of a part's duration by which the next may overlap it, or in a calendar pause after it.
PAUSE = 0.1
# An output's mean squared step between two classes of one queue, over that within one. It is 1,
# known to about 10%; between separate queues with any memory it is several.
ONE_STREAM = 1.5
# Ratio of means from which names of files or rows are different measures. The designs of a queue
# may well be 3 times apart, and are seldom 10.
UNLIKE_MEASURES = 10
# Share of words among a few whole numbers from which they are all codes, and not spoilt counts.
WORDS_AMONG_CODES = 0.05
# The share of a run within which most stays end, and that of a stay which printing may round away.
SOON = 0.25
STAY_ROUNDING = 0.01
# The same for a negative duration, over the upper quartile of the others.
DURATION_ROUNDING = 0.02
# The share of the negative values that codes make up, the rest being rounding errors; and the share
# of all values that must be fractions, so that a whole one does not recur by chance.
CODED_SHARE = 0.8
FRACTION_SHARE = 0.25
# Rows of formulas under a table, the share of all rows that subtotals may be, and the share of a
# table's rows under which cells beside or below it are workings. Set on the real workbooks tried.
MOST_SUMMARY_ROWS = 10
MOST_SUBTOTALS = 0.5
SCRATCH_SHARE = 0.1
# Relative error of a formula's result: as a spreadsheet saves it, as it shows it, and as a person
# rounds it. A last row is that near the mean by chance about as often, so the looser ones need a
# gap or a label as well.
FORMULA_ERROR = 1e-7
SHOWN_FORMULA_ERROR = 1e-4
ROUNDED_FORMULA_ERROR = 0.002
# Excel's limit. No longer table has had formulas put under it.
SHEET_ROWS = 2**20
# Half-widths by which a guessed removal may move a mean: no further than the end of its interval.
GUESSED_SHIFT = 1

# What the data are

# Fewest values in a run: eight cosine frequencies from each half, with a few to spare.
FEWEST_VALUES = 20
# Whole cycles from which diagnostics work on one mean for each: twice that, to allow for a cut.
CYCLES_FOR_CHECKS = 40
# Fewest cycles for any interval: one for each of the fewest batches.
FEWEST_CYCLES = 10
# The same for several runs, whose means give the interval: one to cut, and two to keep.
FEWEST_SHARED_CYCLES = 3
# Pawlikowski (section 1), after Fishman: at least 100 observations in a run, after the cut. Advice
# starts higher, since queues need far more.
FIRST_LENGTH = 1000
# A counter of things moves by a few at a time; most queue lengths move by one.
LEVEL_STEP = 3
# Share of rows that repeat the last value, in a log of changes. What arrivals see of a queue
# repeats in a quarter of rows or more.
LEVEL_REPEATS = 0.05
# Rows for each distinct time. A log of changes has a few at once; a date on hourly rows has 24.
COARSE_CLOCK = 6
# The usual np ≥ 10 for a normal approximation to a count.
FEWEST_EVENTS = 10
# Above half, the commonest value is "nothing happened".
USUAL_SHARE = 0.5
# A running mean's steps shrink 8 times over three doublings; raw output's do not shrink at all.
RUNNING_MEAN_SETTLING = 3.5
# With fewer changes than this, steps can shrink by chance. Measured on short runs of queues.
RUNNING_MEAN_CHANGES = 60
# Geometric spells exceed 30 times their mean with probability e^-30.
FROZEN_RATIO = 30
# A frozen end shorter than this cannot move the mean by more than its own share.
FROZEN_SHARE = 0.05
# Where "most" begins.
HALF = 0.5

# Runs that are unlike the rest, or end by themselves

# A final spell over this many times the longest earlier one, among this many spells or more. For
# geometric spells the chance is under 1 in 10 million for each run.
STUCK_SPELLS = 5
STUCK_CHANGES = 100
# Runs last equally long if within the first share of the median. One that lasts under the second
# has stopped early, provided that the third share of them do last equally long.
SAME_END = 0.05
EARLY_END = 0.7
USUAL_END = 0.6
# Share of runs that end alike, and the most that their final value may make up before the end.
MOST_RUNS_ALIKE = 0.8
RARE_STATE = 0.02
# Level of the test for a gap in the runs' results. Measured: skewed results reach it in under 1
# study in 200.
REGIME_LEVEL = 0.0005

# The end of a run

# Standard errors between the end and what precedes it. Measured: steady runs reach it, on the low
# side, in under 1 in 200.
ENDING_EVIDENCE = 5.0
# A fall in a straight line has 1.75, and a step 1.
DEEPENING = 1.25
# The share of a run that its fall may take, alone and when several share it; more is drift.
LONGEST_ENDING = 0.1
LONGEST_SHARED_ENDING = 0.15
# A fall begins before it shows. Measured.
ENDING_MARGIN = 2
# Bias in standard errors from stays that were never logged: what may remain after a cooldown, and
# what costs a finite run its verdict. They lose 0.1 and 3 points of coverage.
CENSORING_BIAS = 0.1
CENSORED_RESULTS_BIAS = 0.5
# The spread of the runs' last completions over that of their last arrivals, from which they have
# drained. It is at most 1 for runs that are cut off, bar chance.
RAGGED_END = 1.8
# They have drained too if this share of stays would fit after the last arrival of all.
DRAINED = 0.9
# Or if the late stays are under this share of the usual, as after a rush. Steady runs have about 1.
QUIET_CLOSE = 0.5
# Standard errors by which rows with no value lie late in their runs, for them to be unfinished.
UNFINISHED_LATENESS = 3
# The half-widths by which unfinished entities may move the mean; it loses 3 points of coverage.
# Those with no value are taken to differ from the rest by one standard deviation.
UNFINISHED_WEIGHT = 0.25

# Warm-up

# Standard errors between the start and the rest. Measured: false cuts in under 1 run in 10.
WARMUP_EVIDENCE = 3.0
# The same when the start lies towards a long tail, and the run did not begin out there.
# Measured: ordinary busy spells in queues reach this in about 1 run in 100.
BUSY_SPELL_EVIDENCE = 8.0
# The same from the spread between runs, which do not share a busy spell. Ten runs cannot reach the
# figure above, and chance passes this one in under 1 study in 100.
SHARED_SPELL_EVIDENCE = 3.7
# With this many settings, of which at most this share stand out, a start needs the last figure.
# Measured: 1 steady result in 20 passes 3 standard errors, and none of 400 passed 5.
MANY_STARTS = 8
CHANCE_WARMUP_SHARE = 0.25
CHANCE_WARMUP_EVIDENCE = 5.0
# Standard errors by which the start may move the mean, after a warm-up that the user gave. A true
# bias of that size costs 3 points of coverage.
HARMLESS_SHIFT = 0.5
# Late standard deviations by which the first value must be displaced. Measured.
DISPLACED_START = 0.5
# Skewness from which output counts as lopsided; exponential values have 2. Measured.
SKEWED = 0.7
# Skewness under which a normal model is worth testing. Measured.
SYMMETRIC = 0.35
# The share of a run that a warm-up may take, so that the margin still fits in half. Measured.
LONGEST_WARMUP = 0.4
# Across replications the same leftover bias is in every run, so they get less room. Measured.
LONGEST_SHARED_WARMUP = 0.25
# A rule's cut is multiplied by this: the tail of a warm-up hides in the noise. Measured.
CUT_MARGIN = 1.5
# With replications the warm-up counts double, and the margin with it. Measured: without this, 100
# short runs of a queue missed in 9% of trials.
SHARED_WARMUP_FACTOR = 2
SHARED_CUT_MARGIN = 3.0
# A cut over this many times the measured warm-up wastes data. Set on the tournament.
WASTEFUL_CUT = 4.0
# A warm-up of at most this many observations is a few stray values, which R1 removes.
STRAY_VALUES = 3
# Level of the R11 check. Measured: at 0.01 it fails 2 to 3% of sound runs of queues.
STATIONARITY_LEVEL = 0.001
# A start with less evidence and size than these is as likely a slow swing as a warm-up.
# Measured on a slow component under noise.
FAINT_WARMUP_EVIDENCE = 6.0
FAINT_WARMUP_SIZE = 2.5
# A cut of this share of a run is checked for a slow decay, which may leave this many standard
# errors. Measured.
LONG_CUT = 0.15
RELAXATION_BIAS = 0.7

# Drift

# Kendall's τ over 16 batch means; a steady run passes 0.7 in under 1 in 10,000.
RUNAWAY_TREND = 0.7
# The second half's change over the first half's: 1 for a line, near 0 for a warm-up that ends.
RUNAWAY_PERSISTENCE = 0.35
# Standard errors for a shift of level. Measured: steady runs reach it in under 1 in 500.
STEP_EVIDENCE = 8.0
# A shift later than this may be one busy spell that the run ended in.
LATEST_STEP = 0.95
# F(3, 21) exceeds 12 with probability 0.0001.
DRIFT_ENERGY = 12.0
# In fewer observations than this, wandering says more about the run than about the model.
WANDERING_LENGTH = 500
# Standard errors for a trend that replications share: two-sided 0.3%.
SHARED_TREND_EVIDENCE = 3.0

# Enough data

# Batches from which a mean's skewness is judged. Measured.
SKEWNESS_BATCHES = 32
# Changes of value from which two runs cannot be equal by chance: under 1 in a million for a coin.
DISTINCTIVE_CHANGES = 20
# Run length in units of its slowest memory, for any interval and for a reliable one. Measured.
FEWEST_SPANS = 4
RELIABLE_SPANS = 15
# Share of the variation under which slow swings are faint. Measured: by chance they cost 1 long
# steady run in 300 its verdict, and a full allowance for them is up to 6 times the ideal width.
FAINT_SWINGS = 0.1
# Effective observations for a reliable interval. Lopsided output needs more, since a quiet run
# has both a low mean and a low variance. Measured.
RELIABLE_EFFECTIVE = 25
RELIABLE_EFFECTIVE_SKEWED = 70
# Independent results for a reliable interval, and the same when they are lopsided. Measured.
RELIABLE_RESULTS = 10
RELIABLE_RESULTS_SKEWED = 30
# Coefficient of variation from which a longer arm no longer makes up for few results. Measured: 10
# exponential ones pass it in 1 of 10.
VARIABLE_RESULTS = 1.3
# The standard error to which settings must know their shared skewness. Ten runs alone have 1.3.
KNOWN_SKEWNESS = 1.1
# Runs of a second kind from which that is a way to end, and no failure: the usual np ≥ 5.
SECOND_WAY = 5
# The largest of counts that are taken as rare events. Measured on Poisson and clustered counts.
SMALL_COUNT = 6
# Runs from which the interval is never narrower than their own means give.
POPULATIONS = 4
# The longest run over the shortest, from which length alone no longer gives their weights.
UNEQUAL_RUNS = 2
# Measured: without this widening, two runs of a queue were missed in 5%, and with it in 4%.
WITHIN_RUNS_ALLOWANCE = 1.05
# Degrees of freedom credited to what lies between three runs. Measured: Student's 2 give intervals
# a fifth wider at their widest, and miss as often.
THREE_RUNS_FREEDOM = 2.5
# Level of the test that two runs agree, when their interval rests on what is inside them.
AGREEMENT_LEVEL = 0.01
# Level of the test that replications' results are independent; as strict as the R11 check.
SUCCESSION_LEVEL = 0.001
# Changes of one direction between numbered runs whose chance, at most 2/7!, is under that level.
CLIMB_CHANGES = 6
# Fewer will do, and no numbers, if each step from zero is within this share of their mean. Five
# independent results pass for such a total once in 7,000, and sorted counts once in 60. Measured.
EVEN_CLIMB_CHANGES = 4
EVEN_CLIMB = 0.15
# Variance between runs over that within them. With two runs, chance passes 25 once in a million.
RUNS_DISAGREE = 25
# Skewness of many such levels from which a few runs are unlike the rest. Ten normal ones pass it in
# 1 study of 70, and twenty in 1 of 250.
ODD_LEVELS = 1.5
# Generalised Pareto shape: the variance is infinite from 0.5 and the mean from 1. Each limit
# stands below that, since the shape is estimated to about ±0.15.
HEAVY_TAIL = 0.45
HOPELESS_TAIL = 0.8
# Share of all variation in one point: with a heavy tail, and by itself. Measured.
HEAVY_TAIL_SHARE = 0.12
DOMINANT_SHARE = 0.55
# Standard deviations from which a point is extreme: 1 normal value in 40,000 is.
EXTREME_DEVIATION = 4.2
# Half-width of a ratio's denominator, over its mean, from which the ratio is not near linear.
# Cochran's rule for a ratio estimator is a coefficient of variation under 10%.
LOOSE_DENOMINATOR = 0.2
# Effective observations beyond a quantile. Measured: with 4, the 99th percentile of a queue's
# waits was missed in 16% of runs.
QUANTILE_EVENTS = 15
# Measured: without this widening, quantiles of a queue's waits were missed in 5 to 6% of runs.
QUANTILE_ALLOWANCE = 1.12

# Methods

# The conventional level, for von Neumann's test.
INDEPENDENCE_LEVEL = 0.05
# Integrated time under which values count as independent; its own error is about 0.25.
INDEPENDENT_TIME = 1.5
# Level of Shapiro-Wilk's test and of the test on regeneration cycles.
MODEL_LEVEL = 0.01
# Share of observations in one state for it to be worth examining. Set on the tournament.
FREQUENT_STATE = 0.05
# A ratio of sums is far from normal over few cycles. Set on the tournament.
FEWEST_REGENERATIONS = 200
# Share of the run inside whole cycles. A long unfinished cycle would bias the mean low.
CYCLE_COVERAGE = 0.99
# A batch should span this many memories, in 10 to 100 batches. Set on the tournament.
SPANS_PER_BATCH = 4
FEWEST_BATCHES = 10
MOST_BATCHES = 100
# A method's variance may differ from the second opinion by this factor. Set on the tournament.
VARIANCE_AGREEMENT = 2.5
# Skewness of the mean under which correcting moves the interval by less than 2%.
NEGLIGIBLE_SKEWNESS = 0.03
# Sample skewness falls short of the truth, most of all in the runs that miss. Measured.
# A run is allowed the first number plus the second over its effective observations.
SKEWNESS_ALLOWANCE = 1.2
SHORT_RUN_ALLOWANCE = 45
# The skewness of a few results is mostly noise, so only what exceeds its own error counts, times
# the first number. Results of one sign are about as skewed as a gamma law, which has twice its
# coefficient of variation. Measured.
SKEWNESS_BEYOND_NOISE = 2.5
SKEWNESS_PER_VARIATION = 2.0
# The most that βt may be, for results and long runs. One arm is then 1.6 times the other.
# Measured.
MOST_BEND = 0.14
# For under 30 results: the most skewness that is allowed for, and what it is multiplied by in
# Johnson's first-order arm. Measured on gamma and lognormal results.
MOST_SKEWNESS = 3.0
ARM_ALLOWANCE = 1.6

# By the textbook. The papers give these conditions in words, and the numbers are our reading.

# Standard deviations from zero, for a mean of which a percentage means something (R4).
CLEAR_OF_ZERO = 1.0
# Integrated times within which an exponential start is over: eight relaxation times (R3).
EXPONENTIAL_START = 4
# A warm-up is long once it holds over 30 of R7's usual batches of 30. It is then cut into so many.
LONG_START = 1000
BATCHES_IN_START = 10
# Pawlikowski: the values that a spectrum or a test of batch means takes; Fishman's cycles; and two
# tests of 100 batches, of 50 and of 100 values.
TESTABLE_LENGTH = 100
FISHMANS_CYCLES = 100
SEARCH_LENGTH = 10_000
# Effective observations: for 10 batches of 500, 30 of 10, ASAP's 96 of one, and 10 of Welch's five.
VERY_LONG_RUN = 5000
ROOM_FOR_BATCHES = 300
ROOM_FOR_NORMAL_BATCHES = 96
ROOM_FOR_FEW_BATCHES = 50
# Effective values of a lopsided series, for its variance. With 300, 8% of intervals were called
# reliable and missed.
VARIANCE_EFFECTIVE = 1000
# The share of each run from which its warm-up is worth a better starting state. Our own.
COSTLY_WARMUP = 0.25
# How far under its confidence a textbook interval may seem to be, and keep the advisor's verdict.
# At 95% that is 94% of the advisor's width. Measured in docs/papers.md.
TEXTBOOK_SHORTFALL = 0.015
# Alexopoulos and Kim (2): the first runs of Chow and Robbins' rule, and of Law and Kelton's.
FIRST_RUNS_ABSOLUTE = 5
FIRST_RUNS_RELATIVE = 10

# Advice

# What a run that fell short should aim for. Measured: over 90% of such runs are reliable.
ADVISED_EFFECTIVE = 250
ADVISED_SPANS = 100
ADVISED_EVENTS = 50
# Advice is at least this multiple of the present run, and this when nothing can be measured.
LEAST_GROWTH = 2
BLIND_GROWTH = 10
# Allowance for the next run's own variance estimate coming out larger. Measured.
PRECISION_MARGIN = 1.55

# A whole study. "Measured" is on the whole-study benchmark.

# How much longer than its log of finished entities a run may have been: a hundred entities' gap.
UNLOGGED_END = 1.01
# Degrees of freedom that the swings inside a few runs give, however long they are. Measured.
MOST_FREEDOM = 60
# The share of a run that a plan counts on, when the warm-up would leave none: a tenfold run.
LEAST_KEPT = 0.1
# The relative half-width that a plan aims at when none is asked for; the usual classroom choice.
USUAL_PRECISION = 0.1
# How far a warm-up, and a planned length or number of runs, may be raised to make a round number.
WARMUP_ROUNDING = 1.25
PLAN_ROUNDING = 1.12
# The share of a run that the study's warm-up may take: the longest cut, half, once it is rounded.
LONGEST_PERIOD = 0.65
# The chance that one result's fresh variance estimate is within what is planned for. Measured.
PLAN_ASSURANCE = 0.85
# A pilot of lopsided output understates both the skewness to come and its own noise. The mean's
# skewness is taken as at least the first number times the precision, and the pilot's degrees of
# freedom are multiplied by the second. Measured on queues.
SKEWNESS_PER_PRECISION = 3.5
LOPSIDED_FREEDOM = 0.3
# Degrees of freedom credited to a smaller pilot, whose own would make the allowance absurd.
PILOT_FREEDOM = 8
# Half-width over the mean from which a mean may be near zero. A true zero passes it in all but 1
# study in 700 with ten runs, and ±10% would take 25 times the data.
NEAR_ZERO_WIDTH = 0.5
# A mean under this share of the same output's largest is below what ±10% on that can resolve.
NEGLIGIBLE_MEAN = 0.02
# The second half's change over the first's, under which an output is seen to level off. A line has
# 1, and a queue at load 1 has 0.41.
LEVELLING_OFF = 0.2
# Where nothing can be measured, runs grow so that the old ones would be a warm-up of a quarter.
GUESSED_GROWTH = 4
# Work that more runs may take, over that of longer ones, since the runs in hand still count.
MORE_RUNS_COST = 1.2
# Beyond this many runs, a leftover bias of a tenth of one run's error is a whole standard error.
MOST_PLANNED_RUNS = 100
# Standard errors of correlation from which runs are paired: one-sided 1%. Runs that oppose each
# other must be paired too, but are rare: 0.1%.
PAIRING_SCORE = 2.33
OPPOSED_SCORE = 3.1
# The share of the error rate that is left once the data have chosen the pairing. Measured.
AFTER_PAIRING_TEST = 0.85

# Run control

# Checkpoints in a row that must be precise enough, so that one lucky dip cannot stop a run.
CONFIRMATIONS = 2
# Effective observations, and replications, before stopping. Measured: a loose precision is
# otherwise met by the quiet runs, which are the ones that miss.
STOPPING_EFFECTIVE = 500
STOPPING_RUNS = 30
# The first round of replications: twice what a reliable verdict takes.
FIRST_RUNS = 20
# An experiment doubles the runs of what is in doubt, and from PATIENT_RUNS on adds half. So between
# its pilot and 100,000 runs it looks so often, and the looks share the chance of error equally.
PILOT_RUNS = 10
LATE_GROWTH = 1.5
MOST_LOOKS = 21
# A side with under this share of the other's standard error is under 6% of their variance.
TELLING_ERROR = 0.25
# What happens in a twentieth of the runs is seen at least once in so many, with a chance of 95%.
CONFIRMING_RUNS = 60
# After this many runs it gives up a doubt that stays, and a tie between figures that are each known
# to this share. Our own; docs/accuracy.md has what they cost.
PATIENT_RUNS = 300
NEAR_TIE = 0.01
# The share by which a run grows between the looks of Fishman's procedure on cycles. Our own.
CYCLES_GROWTH = 0.1
# Growth between checkpoints, and how much of the predicted need the next aims at. Measured.
NEAR_GROWTH = 1.06
DOUBTFUL_GROWTH = 1.2
CLOSING_GROWTH = 1.4
FAR_GROWTH = 2.0
CHECKPOINT_AIM = 0.7
# Doublings without any useful advice before giving up, and the least length for that. A queue at
# load 0.99 forgets in about 40,000 customers, and must not be taken for an overloaded one.
FUTILE_CHECKPOINTS = 5
FUTILE_LENGTH = 500_000
# Bias left by ABR or WABR, in standard errors. A third of one costs a point of coverage, and the
# estimate is itself low for queues. Measured.
LEFTOVER_BIAS = 0.2

# Runs that end. "Measured" is on the benchmark of endings.

# Runs from which a shared way of ending is no accident of one or two.
FEWEST_ENDINGS = 3
# The most that a final state may make up of the values before it. A run of ten steps that touches
# it once has this much.
ABSORBING_STATE = 0.1
# Mean spells that a final one must last. Geometric spells do so with the chance e^-10.
RESTING = 10
# Late noise, as a share of itself and the move, under which a run has moved smoothly. A straight
# ramp has 0.08, and a queue that fills from empty over 0.3. Measured.
SMOOTH_MOVE = 0.1
# Changes that must all be rises, for a total with no such name. By chance that is 1 in 1,000.
FEWEST_RISES = 10
# Share of a curve's movement that one rise and one fall must make up. Noise has 0.3. Measured.
DIRECT_HUMP = 0.7
# The same for a single run. Of 300 each, no frozen queue reached it, and 99% of epidemics did.
ONE_HUMP = 0.9
# Share of a setting's runs that end high, from which that is said. It then moves their mean peak.
CUT_SHORT = 0.2
# Share of every run that is zero before a start, and the most zeros after it. Measured.
DORMANT_SHARE = 0.1
DORMANT_ZEROS = 0.1
# Settings that one chart can tell apart, and the curves that are offered unasked: each takes as
# long as twenty results.
CURVES_ON_A_CHART = 8
MOST_CURVES = 24

# Effects, targets and reality. "Measured" is on the benchmark of questions.

# Levels up to which each has its own mean; and from which single runs are fitted by a curve.
MOST_LEVELS = 200
CURVE_LEVELS = 8
# Runs for each coefficient of such a curve, and its greatest degree. Measured.
ROWS_PER_DEGREE = 8
MOST_DEGREE = 5
# For a swept factor, the levels to each straight piece, and the most pieces.
LEVELS_PER_PIECE = 3
MOST_PIECES = 25
# Freedom that single runs must leave to show their noise at all, and the share of the cells that it
# must be for pairs of factors to be fitted too. Measured.
FEWEST_RESIDUALS = 3
RESIDUAL_SHARE = 0.25
# Share of a pair's joint action that shows in a third factor, under which it is only rounding.
LEAST_LEAK = 1e-6
# Of the chance of a false effect: the part that is spent, since the test is approximate with few
# lopsided runs (measured), and the share of that for pairs, which are many and matter less.
EFFECT_ALLOWANCE = 0.8
PAIRS_SHARE = 0.2
# Share of provisional cells that an average over them can bear. Chance alone gives up to a tenth.
DOUBTED_CELLS = 0.25
# A curve has levelled off if it stays within this share of its change, over this share of its
# range.
PLATEAU_CHANGE = 0.15
PLATEAU_REACH = 0.25
# Share of a curve's range under which a step is too slight to give it its shape. Shared seeds make
# even the least wiggle clear.
SLIGHT_STEP = 0.03
# Settings from which those of few runs steady each other's variances, and the most freedom that one
# gains so. Measured.
POOLED_SETTINGS = 6
POOLED_FREEDOM = 12
# Settings up to which the first is the baseline. More have too many differences to read.
FEW_SETTINGS = 10
# A column was drawn if it is e^this times likelier to be uniform than bell-shaped, and a later one
# follows from it at this level. Measured: 40 uniform values mostly pass, and normal ones do not.
DRAWN_EVENLY = 5
DRAWN_LEVEL = 1e-4
# Standard errors of correlation from which two columns were not drawn independently.
DRAWN_APART = 4.5
# Rank correlation from which two inputs share half of their variation, so that it is said.
ENTANGLED = 0.7
# Real values under which they are first tried as independent: a series' checks need about this
# many.
FEW_OBSERVED = 200
# Two numbers are likelier to be a figure and its margin than a sample.
FEWEST_OBSERVED = 3
# The most that a plan narrows an interval by, to settle a question. Figures that lie on the line
# never settle, so more is planned only after a fresh look.
MOST_NARROWING = 3
# Nor are more runs than this planned to rule out a rare event.
MOST_UNSEEN_RUNS = 100_000

# Comparison and selection

# Few or lopsided results can understate a standard error by about half. Measured.
PROVISIONAL_CAUTION = 2.0
# Skewness from which a first stage is lengthened, the runs for each square of it (Cochran's rule
# for a mean to be normal), and the most over what a second stage would take. Measured.
SKEWED_STAGE = 1.0
RUNS_PER_SKEWNESS = 25
STAGE_MARGIN = 2
# Alexopoulos and Kim (5.1.2): Rinott is wasteful beyond 20 systems, and KN serves for hundreds.
MANY_SYSTEMS = 20
MOST_SYSTEMS_AT_ONCE = 500
# Effective observations in a batch that is to count as one normal observation. At 50, the means
# of a queue's waits have a skewness under 1.
BATCH_EFFECTIVE = 50

# A live simulation's output.
# Batches of a live series' rows, which are not independent; as many as batch means usually take.
LINE_BATCHES = 20
# A replication is reported once it takes this many times the median, and these many seconds. An
# exponential running time is that long once in a thousand.
SLOW_RUN = 10
SLOW_RUN_SECONDS = 3
# A run ends once this many replications have timed out, if they outnumber those that finished.
MOST_TIMEOUTS = 5
# Share of an interrupted run's results that is set aside to keep the rest a fair sample.
SPARED_RESULTS = 0.1
# Up to FEW_LINES numbers from each run are several measures if their means differ. Up to MOST_LINES
# their ranges must differ too, but for LINE_TAIL at each end, since a short series may well rise.
FEW_LINES = 4
MOST_LINES = 12
LINE_TAIL = 0.1
LINES_CHANCE = 1e-4
# Two or three values are seldom a whole series, so less evidence will do.
FEW_LINES_CHANCE = 0.01

# Findings. These are our own, from reading the screens of real studies.
FEWEST_FINDINGS = 2
MOST_FINDINGS = 4
KEY_OUTPUTS = 8  # as many rows as are left on a screen whose other parts are full
LEVELS_TOLD = 3  # averages in one sentence
LARGE_CHANGE = 0.1  # which the usual precision would just show
# Share of runs that give zero, from which ±10% takes over a thousand of them.
MOSTLY_ZERO = 0.7
# Of an output's spread. Rounding to four digits leaves less, and a wait beside its stay far more.
DUPLICATE_MISFIT = 0.01
# Share of settings from which a pattern is no false alarm: a hundred times its own test's level.
BEYOND_CHANCE_SHARE = 0.05
