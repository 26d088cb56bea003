"""What `analyze` returns: a record that can print and save itself."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, cast

from advisor.records.names import formerly
from advisor.records.packing import embedded
from advisor.records.serialise import dumps, to_plain
from knowledge.trace import Verdict
from knowledge.vocabulary import untitled
from reports.endings import lead
from reports.record import advice as stored
from reports.record.answers import Agreement, Decision, Effect
from reports.record.cover import Cover, today
from reports.record.evidence import Evidence
from reports.record.findings import Finding
from reports.record.study import Difference, Plan, Study
from reports.sentences import answer
from reports.subject import Depth, Subject

FORMAT = 1


class Renderable:
    """What every record can do. Subclasses are dataclasses."""

    def results(self) -> list["Advice"]:
        raise NotImplementedError

    def _with_results(self, results: Sequence["Advice"]) -> Self:
        raise NotImplementedError

    def subject(self) -> Subject:
        """What `reports` draws from."""
        return Subject(self.results())

    def document(self) -> dict[str, Any]:
        """The record as JSON values."""
        return {"format": FORMAT, "results": to_plain(self.results())}

    def with_evidence(
        self, depths: Sequence[Depth] = (), progress: Callable[[str], None] | None = None
    ) -> Self:
        """The same record with its charts' data: all of it, unless each result is given a depth."""
        results, gathered = self.results(), []
        for result, depth in zip(results, depths or [Depth.FULL] * len(results), strict=True):
            if progress:
                progress(f"Gathering the evidence on {result.name}")
            gathered.append(result.to_depth(depth))
        return self._with_results(gathered)

    @property
    def plan(self) -> Plan | None:
        """What to run next. One result with no question has its own advice instead."""
        return study.plan if (study := self.subject().study) else None

    @property
    def effects(self) -> list[Effect]:
        """What each factor, and each pair of them, does to each output."""
        return list(self.subject().effects)

    @property
    def decision(self) -> Decision | None:
        """How the settings stand against the targets, and which to choose."""
        return self.subject().decision

    @property
    def agreements(self) -> list[Agreement]:
        """Each result against what was observed."""
        return list(self.subject().agreements)

    def all_reliable(self) -> bool:
        results = self.results()
        tails = (a for r in results for a in r.further)
        return {r.verdict for r in results} | {a.verdict for a in tails} <= {Verdict.RELIABLE}

    def to_json(self, *, evidence: bool = False) -> str:
        return dumps({"format": FORMAT, **to_plain(self.with_evidence() if evidence else self)})

    def table(self) -> list[dict[str, Any]]:
        """A flat row for each result, which pandas and polars accept."""
        from reports.flat import flat_rows

        return flat_rows(self.subject())

    def to_markdown(self) -> str:
        """The table of settings by outputs, for a paper."""
        from reports.paper import as_markdown, paper_table

        return as_markdown(paper_table(self.subject()))

    def to_latex(self) -> str:
        """The same table, in LaTeX."""
        from reports.paper import as_latex, paper_table

        return as_latex(paper_table(self.subject()))

    def to_html(
        self,
        *,
        title: str = "",
        author: str = "",
        note: str = "",
        teach: bool = False,
        progress: Callable[[str], None] | None = None,
    ) -> str:
        """One self-contained page."""
        from reports.page import layout_digest

        shown = self.with_evidence(self.subject().depths(), progress)
        if progress:
            progress("Writing the report")
        return shown.page(Cover(title, author, note, teach, today(), layout_digest()))

    def page(self, cover: Cover) -> str:
        """The report of the record as it stands, with no more evidence gathered."""
        from reports.page import render_report

        record = embedded(self.document() | {"cover": to_plain(cover)})
        return render_report(self.subject(), cover, record)

    def to_text(self, *, full: bool = False, why: bool = False, width: int = 100) -> str:
        """One screen, as `print` gives. `full` shows everything, and `why` every rule as well."""
        from reports.text import render_text

        return render_text(self.subject(), width=width, full=full, why=why)

    def __str__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        from reports.page import render_notebook

        return render_notebook(self.subject())


@dataclass(frozen=True, repr=False)
class Advice(Renderable, stored.Advice):
    """The long-run value of one output, how far it can be trusted, what to do next, and why."""

    otherwise: "Advice | None" = None
    _gather: Callable[[Depth], Evidence] | None = field(default=None, compare=False)
    # All that was found of one output, such as the time of its peak, when this leads it.
    _whole: "Results | None" = field(default=None, compare=False)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those of its study. One series has only its answer."""
        if self._whole:
            return self._whole.findings
        said = {"course": lead(self), "level": f"{self.name}: {answer(self)}."}
        about = (self.title,), self.verdict
        return tuple(Finding(kind, text, *about) for kind, text in said.items() if text)

    def results(self) -> list["Advice"]:
        return self._whole.results() if self._whole else [self]

    def _with_results(self, results: Sequence["Advice"]) -> Self:
        whole = self._whole and self._whole._with_results(results)
        return cast(Self, whole.led_by(self.name) if whole else results[0])

    def subject(self) -> Subject:
        return self._whole.subject() if self._whole else super().subject()

    def document(self) -> dict[str, Any]:
        return self._whole.document() if self._whole else super().document()

    def to_depth(self, depth: Depth) -> Self:
        """With that much evidence. A stored record keeps whatever it has."""
        if self.otherwise:
            return replace(self, otherwise=self.otherwise.to_depth(depth))
        return replace(self, evidence=self._gather(depth), _gather=None) if self._gather else self

    def __repr__(self) -> str:
        return f"Advice({self.name!r}, {self.verdict}, {self.estimate}, {self.interval})"


@dataclass(frozen=True)
class Results(Renderable, Mapping[str, Advice]):
    """The advice on each of several outputs, by name, and on the study that they make up."""

    advice: tuple[Advice, ...]
    study: Study | None = None
    # Analyses one of the modules that a result combines, when it is looked up.
    _member: Callable[[str], Advice | None] | None = field(default=None, compare=False, repr=False)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The two to four things that the study shows, the most telling first."""
        return self.study.findings if self.study else self.advice[0].findings

    @property
    def differences(self) -> list[Difference]:
        """Each setting against the baseline, for every output."""
        return list(self.study.differences) if self.study else []

    def document(self) -> dict[str, Any]:
        return super().document() | ({"study": to_plain(self.study)} if self.study else {})

    @cached_property
    def _by_name(self) -> dict[str, Advice]:
        """An output's own name finds the first result that was taken of its runs."""
        reduced = (advice for advice in reversed(self.advice) if advice.per_run)
        plain = {untitled(advice.name, advice.per_run): advice for advice in reduced}
        return plain | {advice.name: advice for advice in self.advice}

    def led_by(self, name: str) -> Advice:
        """That result, which prints and saves as all of them."""
        return replace(self[name], _whole=self) if self.study else self.advice[0]

    def __getitem__(self, name: str) -> Advice:
        if name not in self._by_name:
            if self._member and (found := self._member(str(name))):
                return found
            name = formerly(name, ((a.name, a.output, a.setting) for a in self.advice))
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return (advice.name for advice in self.advice)

    def __len__(self) -> int:
        return len(self.advice)

    def results(self) -> list[Advice]:
        return list(self.advice)

    def _with_results(self, results: Sequence[Advice]) -> Self:
        return replace(self, advice=tuple(results))

    def subject(self) -> Subject:
        return Subject(self.advice, self.study)

    def to_json(self, *, evidence: bool = False) -> str:
        return dumps((self.with_evidence() if evidence else self).document())
