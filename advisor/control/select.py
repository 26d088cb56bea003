"""`advisor.select`: drive the models until the best is known."""

import os
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import replace

from advisor.control.identity import digest, model_name
from advisor.control.journal import Journal, journal_for
from advisor.control.replications import root_seed
from advisor.control.sampler import Model, Sampler
from advisor.errors import InputError, choose
from advisor.records.arguments import number, whole_number
from advisor.records.comparison import Comparison
from advisor.records.versions import versions
from advisor.study.compare import checked_question
from advisor.study.findings import with_outcome
from estimators.batching import batch_means, variance
from estimators.diagnostics.normality import shared_skewness
from estimators.diagnostics.summary import variations
from estimators.intervals import t_interval
from estimators.methods.replications import replications
from estimators.results import Array, NotApplicable
from estimators.selection import RAW_PROCEDURES, SELECTION_PROCEDURES
from estimators.selection.common import Problem, Selection
from estimators.selection.rinott import rinott_constant
from knowledge.comparison import Outcome
from knowledge.compat import Fact
from knowledge.facts import Chosen, Failed, Override, Request
from knowledge.selection import SELECTION, Candidates, FirstStage, Selected
from knowledge.thresholds import FIRST_RUNS, SKEWNESS_PER_VARIATION
from reports.record.comparison import Criteria, Entrant
from reports.record.options import HORIZONS, Options

MOST_REPLICATIONS = 2_000_000


def select(
    models: Mapping[str, Model],
    *,
    best: str,
    indifference: float,
    procedure: str | None = None,
    confidence: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    paired: bool | None = None,
    budget: int | None = None,
    first_stage: int = FIRST_RUNS,
    horizon: str = "steady",
    max_runs: int = MOST_REPLICATIONS,
    unit: str | None = None,
    save: str | os.PathLike[str] | None = None,
    resume: bool = False,
    column: str | None = None,
    subset: int = 1,
) -> Comparison:
    """Select the best model, with that `confidence` whenever it leads by `indifference` or more.

    A model takes a `numpy.random.Generator`, and returns one run's result, one run's series, or an
    iterator over one endless run, which is then cut into batch means. If it returns a mapping or a
    data frame of several outputs, `column` names the one to select by. `paired` gives every model
    the same random numbers. `budget` fixes the total of replications, and guarantees nothing.
    `procedure` overrides the rule base: "rinott", "subset-rinott", "group-screening",
    "nelson-matejcik", "kn" or "ocba"; or for endless runs "rinott-raw" or "kn-raw", which use
    single observations. With a `subset`, KN stops when that many `contenders` are left. Each result
    is appended to the file `save` as it arrives, and `resume` goes on from there.
    """
    if not isinstance(models, Mapping) or not models or not all(map(callable, models.values())):
        raise InputError(
            "Give the models as a mapping from each name to a function of a Generator."
        )
    named = {str(name): model for name, model in models.items()}
    if procedure:
        spelt = str(procedure).replace("+", "-").replace(" ", "")
        procedure = choose("procedure", spelt, SELECTION_PROCEDURES | RAW_PROCEDURES)
    paired = procedure == "nelson-matejcik" if paired is None else bool(paired)
    question = checked_question(Criteria(best, confidence, indifference, paired), list(named))
    problem = _problem(len(named), question, procedure, first_stage, budget)
    problem = replace(problem, subset=whole_number("subset", subset, 1))
    if subset > 1 and (budget or (procedure := procedure or "kn") not in ("kn", "kn-raw")):
        raise InputError("Only KN can stop at a subset. Give no other procedure, and no budget.")
    root, sign = root_seed(seed), 1 if question.best == "max" else -1
    limit = max(whole_number("max_runs", max_runs, 1), problem.budget)
    horizon = choose("horizon", horizon, HORIZONS)
    facts: list[Fact] = [Candidates(systems=len(named), paired=paired, budget=problem.budget)]
    if procedure:
        facts.append(Override(topic="procedure", option=procedure))
    found = Selection(tuple(range(len(named))), {}, {})

    def serve(request: Request) -> Iterator[Fact]:
        nonlocal found, problem
        if request["task"] == "lengthen":
            room = max(limit // len(named), problem.first_stage)
            problem = replace(problem, first_stage=min(room, request["settings"]["runs"]))
            return
        try:
            if raw := RAW_PROCEDURES.get(request["option"]):
                problem = replace(problem, batch_size=sampler.batch_size)
                found = raw(sampler.draw_raw, problem)
            else:
                found = SELECTION_PROCEDURES[request["option"]](sampler.draw, problem)
        except NotApplicable as refusal:
            yield Failed(task="select", option=request["option"], obstacle=refusal.obstacle.value)
        else:
            yield Selected(
                leader=sampler.names[found.leaders[0]],
                leaders=len(found.leaders),
                subset=problem.subset,
                replications=sum(map(len, sampler.samples)),
                option=request["option"],
            )

    chosen = [] if column is None else [column := str(column)]
    source = digest([(name, model_name(model)) for name, model in named.items()], paired, *chosen)
    with journal_for(Journal, save, source, seed, resume=resume) as journal:
        root = root_seed(journal.seed) if journal else root
        sampler = Sampler(
            named,
            root,
            paired=paired,
            sign=sign,
            limit=limit,
            executor=executor,
            journal=journal,
            column=column,
        )
        pilots = sampler.prepare(problem.first_stage, horizon)
        if first_stage == FIRST_RUNS:  # any other is the user's choice
            facts += _first_stage([sign * own for own in sampler.samples], problem, paired=paired)
        consultation = SELECTION.consult([*pilots, *facts], serve)
    outcome = consultation.last(Outcome, "result")
    contenders = tuple(sampler.names[i] for i in found.leaders)
    compared = Comparison(
        name=column or "output",
        best=None if outcome in ("open", "tie", "subset") else contenders[0],
        contenders=contenders,
        replications=dict(zip(named, map(len, sampler.samples), strict=True)),
        outcome=outcome,
        systems=tuple(
            _entrant(
                name,
                sign * batch_means(sampler.samples[i], problem.batch_size),
                question,
                None if i in found.leaders else found.eliminated.get(i, len(sampler.samples[i])),
            )
            for i, name in enumerate(named)
        ),
        question=question,
        procedure=consultation.last(Chosen, "option"),
        paired=paired,
        trace=tuple(consultation.trace),
        versions=versions(),
        unit=unit,
        settings={"first stage": problem.first_stage, **found.settings}
        | ({"batch size": problem.batch_size} if procedure in RAW_PROCEDURES else {}),
        seed=str(root.entropy),
        options=Options(horizon=horizon, confidence=question.confidence),
    )
    return with_outcome(compared)


def _problem(
    systems: int, question: Criteria, procedure: str | None, first_stage: int, budget: int | None
) -> Problem:
    first_stage = whole_number("first_stage", first_stage, 2)
    if procedure and (procedure == "ocba") != (budget is not None):
        raise InputError("A budget and the procedure 'ocba' go together. Give both, or neither.")
    if budget is not None:
        budget = whole_number("budget", budget, 2 * systems)
        first_stage = max(2, min(first_stage, budget // (2 * systems)))  # half is left to allocate
    return Problem(
        systems,
        number("indifference", question.indifference, 0),
        question.confidence,
        first_stage,
        budget or 0,
    )


def _first_stage(samples: list[Array], problem: Problem, *, paired: bool) -> list[Fact]:
    """Under shared seeds, what counts is the shape of the differences."""
    if paired and len(set(map(len, samples))) == 1:
        samples = [own - samples[0] for own in samples[1:]]
    if not (varied := [own for own in samples if len(own) > 2 and own.min() < own.max()]):
        return []
    skewness = max(shared_skewness(varied)[0], *(_skewness_of_size(own) for own in varied), key=abs)
    constant = rinott_constant(problem.confidence, problem.first_stage, max(2, problem.systems))
    needed = max(problem.size(constant, variance(own)) for own in varied)
    return [FirstStage(runs=problem.first_stage, skewness=skewness, needed=needed)]


def _skewness_of_size(results: Array) -> float:
    """Results of one sign are about as skewed as a gamma law."""
    return SKEWNESS_PER_VARIATION * float(variations(results))


def _entrant(name: str, sample: Array, question: Criteria, eliminated_at: int | None) -> Entrant:
    if len(sample) < 2:
        return Entrant(name, None, None)
    estimate = replications(sample)
    return Entrant(
        name, estimate.mean, t_interval(estimate, question.confidence), eliminated_at=eliminated_at
    )
