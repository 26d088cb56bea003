"""The pages: the data, how it was understood, what is wanted, and the results."""

import io
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from flask import Flask, abort, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue as Reply
from jinja2 import ChoiceLoader, PackageLoader
from markupsafe import escape
from werkzeug.exceptions import HTTPException

from advisor.errors import InputError, Question
from advisor.models.examples import EXAMPLES
from advisor.records.advice import Results
from advisor.web import choices, controls, goals, work
from advisor.web.controls import for_page
from advisor.web.guard import MOST_BODY_BYTES, MOST_FILES, MOST_UPLOAD_BYTES, TOO_MUCH, guard
from advisor.web.jobs import Jobs, Pending, Show
from advisor.web.uploads import PASTED, Upload, Uploads
from knowledge.thresholds import USUAL_PRECISION
from knowledge.topics import TOPICS
from reports.page import displayed, environment
from reports.record.inspection import Inspection
from reports.record.options import ReadOptions

T = TypeVar("T")

PATIENCE = 1.0  # seconds, before a page says that it is working
_DOWNLOAD_PATIENCE = 10.0
_ASSETS = {"page.css": "text/css", "page.js": "text/javascript"}
_ERRORS = {
    404: "This page is not here. The advisor keeps the last 20 sets of data, until it is closed.",
    413: TOO_MUCH,
    500: "The advisor failed, which is its own fault. The terminal has the details.",
}


def _shown(value: object) -> object:
    return displayed(for_page(value) if type(value) is str else value)


class Pages:
    def __init__(self, folder: Path) -> None:
        self.uploads, self.jobs = Uploads(folder), Jobs()
        loaders = [PackageLoader("advisor.web"), PackageLoader("reports")]
        self.templates = environment().overlay(loader=ChoiceLoader(loaders), finalize=_shown)
        # Escaped, but with its tabs and odd characters, since it is sent back.
        self.templates.filters = {**self.templates.filters, "exact": escape}
        self.templates.filters["pairs"] = lambda names: [(name, name) for name in names]
        self.templates.filters["without"] = lambda given, names: {
            name: value for name, value in given.items() if name not in names
        }

    def render(self, name: str, status: int = 200, **values: Any) -> Reply:
        return self.templates.get_template(name).render(url=url_for, **values), status

    def _upload(self, key: str) -> Upload:
        return self.uploads.get(key) or abort(404)

    def _done(self, work: Callable[[Show], T], *key: object, patience: float = 0) -> T:
        return self.jobs.result(repr(key), work, patience or PATIENCE)

    def _understood(self, upload: Upload, options: ReadOptions) -> work.Understood:
        return self._done(partial(work.read, upload, options), upload.key, options)

    def _results(self, upload: Upload, answers: choices.Query) -> Results:
        read = choices.reading(request.args)
        options = choices.analysis(answers, read)
        analyse = partial(work.analyse, self._understood(upload, read), options)
        return self._done(analyse, upload.key, read, options)

    def start(self, error: str = "", upload: Upload | None = None, status: int = 200) -> Reply:
        upload = upload or self.uploads.get(request.args.get("key", ""))
        limits = {"most_bytes": MOST_UPLOAD_BYTES, "most_files": MOST_FILES, "too_much": TOO_MUCH}
        values = {"error": error, "upload": upload, "examples": EXAMPLES, **limits}
        return self.render("start.html", status, further=controls.further(controls.TABLE), **values)

    def receive(self) -> Reply:
        files = [(f.filename, f.stream) for f in request.files.getlist("files") if f.filename]
        example = EXAMPLES.get(request.form.get("example", ""))
        pasted = request.form.get("pasted", "")
        try:
            if files and not example:
                upload = self.uploads.add(files)
            elif example or pasted.strip():
                name, text = (example.file, example.text(1)) if example else (PASTED, pasted)
                content = io.BytesIO(text.replace("\r\n", "\n").encode(errors="replace"))
                upload = self.uploads.add([(name, content)], made_here=True)
            else:
                raise InputError("Choose a file, or paste some cells.")
        except InputError as error:
            return self.start(str(error), status=400)
        return redirect(url_for("layout", key=upload.key), 303)

    def layout(self, key: str) -> Reply:
        """With `name` and `role`, a click on one; it is kept only if the table can be read so."""
        upload, options = self._upload(key), choices.reading(request.args)
        state: dict[str, Any] = {"upload": upload, "query": choices.query(options)}
        state["further"] = controls.further(controls.TABLE)
        state["answers"] = choices.answers(request.args, overrides=False)
        try:
            understood = self._understood(upload, options)
        except Question as question:
            offers = [(c.label, choices.query(options) | dict(c.options)) for c in question.choices]
            return self.render(
                "question.html", question=upload.told(question), offers=offers, **state
            )
        except InputError as error:
            if state["query"]:
                return self.render(
                    "question.html", 400, question=upload.told(error), offers=[], **state
                )
            return self.start(upload.told(error), upload, 400)
        name, role, problem = request.args.get("name", ""), request.args.get("role", ""), ""
        if name and role in choices.ROLES:
            try:
                return self._with_role(upload, understood.tables[0], name, role)
            except InputError as error:
                problem = upload.told(error)
        return self.render(
            "table.html",
            400 if problem else 200,
            understood=understood,
            roles=choices.ROLES,
            kinds=controls.KINDS,
            problem=problem,
            clicked=name,
            **state,
        )

    def _with_role(self, upload: Upload, table: Inspection, name: str, role: str) -> Reply:
        options = choices.with_role(choices.reading(request.args), table.options, name, role)
        with suppress(Question):  # which the next page asks
            self._understood(upload, options)
        kept = choices.answers(request.args, overrides=False)
        kept.pop("baseline", None)
        return redirect(
            url_for("layout", key=upload.key, name=name, **choices.query(options), **kept), 303
        )

    def ask(self, key: str, error: InputError | None = None) -> Reply:
        upload, options = self._upload(key), choices.reading(request.args)
        try:
            understood = self._understood(upload, options)
        except InputError:
            return self.layout(key)
        series = [each for table in understood.tables for each in table.series]
        return self.render(
            "ask.html",
            400 if error else 200,
            upload=upload,
            query=choices.query(options),
            answers=choices.answers(request.args, overrides=False),
            understood=understood,
            further=controls.further(controls.QUESTIONS),
            targets=goals.TARGETS,
            signs=goals.SIGNS,
            results=goals.RESULTS,
            usual_precision=f"{100 * USUAL_PRECISION:g}",
            has_series=any(each.kind != "replications" for each in series),
            problem=upload.told(error) if error else "",
            field=getattr(error, "field", ""),
        )

    def results(self, key: str) -> Reply:
        upload = self._upload(key)
        given, plain = (choices.answers(request.args, overrides=each) for each in (True, False))
        try:
            results = own = self._results(upload, plain)
        except InputError as error:
            return self.ask(key, error)
        problem, typed = "", given
        try:
            results = own if given == plain else self._results(upload, given)
        except InputError as error:
            problem, given = upload.told(error), plain
        wanted, read = request.args.get("show", type=int), choices.reading(request.args)
        view = self._done(partial(work.view, results, wanted), key, read, given, wanted)
        return self.render(
            "results.html",
            400 if problem else 200,
            upload=upload,
            query=choices.query(read),
            answers=plain,
            given=given,
            typed=typed,
            view=view,
            own=own.subject().advisors_own.results[view.place] if given != plain else None,
            problem=problem,
        )

    def download(self, key: str, name: str) -> Reply:
        upload, given = self._upload(key), choices.answers(request.args)
        if name not in work.DOWNLOADS:
            abort(404)
        try:
            make = partial(work.download, self._results(upload, given), name)
        except InputError:
            return self.results(key)
        read = choices.reading(request.args)
        content = self._done(make, key, read, given, name, patience=_DOWNLOAD_PATIENCE)
        return send_file(io.BytesIO(content), as_attachment=True, download_name=f"advisor-{name}")

    def data(self, key: str) -> Reply:
        upload = self._upload(key)
        kind = "application/octet-stream"
        return send_file(upload.paths[0], kind, as_attachment=True, download_name=upload.names[0])

    def working(self, pending: Pending) -> Reply:
        """Cancelling leads to the step before."""
        key, before = (request.view_args or {})["key"], {"results": "ask", "download": "results"}
        step = before.get(request.endpoint or "", "start")
        step = "layout" if step == "start" and request.args.get("role") else step
        kept = choices.so_far(request.args)
        cancel = url_for("cancel", number=pending.job.number, key=key, step=step, **kept)
        back = url_for(step, key=key, **kept) if request.endpoint == "download" else ""
        return self.render("working.html", 202, job=pending.job, cancel=cancel, back=back)

    def progress(self, number: int) -> Reply:
        job = self.jobs.numbered(number)
        over = job is None or job.cancelled or job.done.is_set()
        return {"done": over, "status": job.status if job else ""}

    def cancel(self, number: int) -> Reply:
        if (job := self.jobs.numbered(number)) and not job.done.is_set():
            job.cancelled = True
        step = request.args.get("step", "")
        kept = choices.so_far(request.args)
        step = step if step in ("layout", "ask", "results") else "start"
        return redirect(url_for(step, key=request.args.get("key", "-"), **kept), 303)

    def explain(self, name: str = "") -> Reply:
        """A rule, method, procedure or term; without a name, the list of them."""
        from advisor.lab import reference
        from reports.charts.teaching import plotted

        if not name:
            return self.render("topics.html", groups=reference.GROUPS)
        if name not in TOPICS:
            abort(404)
        return self.render("explanation.html", explanation=reference.topic(name), plotted=plotted)

    def asset(self, name: str) -> Reply:
        if name not in _ASSETS:
            abort(404)
        return self.templates.get_template(name).render(), {"Content-Type": _ASSETS[name]}

    def failed(self, error: HTTPException) -> Reply:
        status = error.code or 500
        return self.start(_ERRORS.get(status, "That request was not understood."), status=status)


def create_app(folder: Path, token: str, port: int) -> Flask:
    app, pages = Flask(__name__, static_folder=None), Pages(folder)
    app.config.update(
        MAX_CONTENT_LENGTH=MOST_BODY_BYTES,
        MAX_FORM_MEMORY_SIZE=MOST_BODY_BYTES,
        MAX_FORM_PARTS=MOST_FILES + 3,
    )
    guard(app, token, port)
    app.get("/")(pages.start)
    app.post("/")(pages.receive)
    app.get("/<key>/table")(pages.layout)
    app.get("/<key>/questions")(pages.ask)
    app.get("/<key>/results")(pages.results)
    app.get("/<key>/download/<name>")(pages.download)
    app.get("/<key>/data")(pages.data)
    app.get("/work/<int:number>")(pages.progress)
    app.post("/work/<int:number>")(pages.cancel)
    app.get("/explain")(pages.explain)
    app.get("/explain/<name>")(pages.explain)
    app.get("/assets/<name>")(pages.asset)
    app.register_error_handler(Pending, pages.working)
    app.register_error_handler(HTTPException, pages.failed)
    return app
