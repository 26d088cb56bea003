"""A table's meaning. These modules measure; the rules in `knowledge.layout` judge.

1. `long` makes one long table, with `stack`, `filenames`, `melt`, `events` and `routes`.
2. `survey` finds its layout in stages, on a `draft` of `profile`s and `partition`s:
   - `given`: what the user and the format state;
   - `order`, `periods`, `restarts`: the clock;
   - `key`, `points`, `seams`, `mixtures`: the labels that, with the clock, identify a row;
   - `outputs`, `stays`: the other columns;
   - `dividers`, `contrasts`, `dependents`: which labels are runs, and which settings;
   - `checks`: what could show the layout to be wrong.
3. `omissions` leaves out what is no data, as `judge` has the rules say of `feet` and `durations`.
4. `statement` writes the `Layout`, and the options that state it or answer a question.
"""
