import re
import shlex
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from advisor.lab.lessons import COURSE, LESSONS, by_hand
from reports.laboratory import lesson_page
from reports.mathml import mathml

PARTS = ["What you will learn", "The question", "Predict", "The experiment", "What happened"]


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_its_parts_in_order_and_hides_its_solutions(name):
    lesson = LESSONS[name](1)
    student, instructor = (lesson_page(1, lesson, 1, solutions=wanted) for wanted in (False, True))
    assert re.findall("<h2>(.*?)</h2>", student) == [*PARTS, "Exercises", "Try it yourself"]
    assert student.index("<details>") < student.index("<svg") < student.index("<math")
    assert (student.count("Solution"), instructor.count("Solution")) == (0, 3)
    assert sum(exercise.by_hand for exercise in lesson.exercises) == 1
    assert "\\" not in "".join(ElementTree.fromstring(mathml(lesson.formula)).itertext())


@pytest.mark.slow
@pytest.mark.parametrize("name", LESSONS)
def test_each_student_has_other_numbers_and_the_commands_run(cli, name):
    lesson, other = LESSONS[name](2), LESSONS[name](3)
    assert lesson.exercises[0].question != other.exercises[0].question
    for command in lesson.commands:
        status, _, err = cli(*shlex.split(command)[1:])
        assert status == 0, err


def test_a_worked_interval_is_students():
    values = np.array([3.2, 4.3, 5.1, 4.2, 4.6])
    low, high = stats.t.interval(0.95, 4, values.mean(), stats.sem(values))
    assert by_hand.worked_interval(values).endswith(f"{low:.2f} to {high:.2f}.")


def test_the_picture_of_outbreaks_has_as_many_as_its_title_says():
    plot = LESSONS["runs-that-end"](1).plots[0]
    assert plot.title == f"{len(plot.lines) - 1} runs, and the average of all"


def test_the_course_takes_in_every_lesson_once():
    assert sorted(name for _, _, names in COURSE for name in names) == sorted(LESSONS)


def test_one_lesson_is_one_file(cli, tmp_path):
    assert cli("lesson", "6", "--solutions", "-o", "week")[0] == 0
    written = [path.name for path in (tmp_path / "week").iterdir()]
    assert written == ["6-common-random-numbers-solutions.html"]


@pytest.mark.slow
def test_the_index_links_every_lesson(cli, tmp_path):
    assert cli("lesson")[0] == 0
    index = (tmp_path / "lessons" / "index.html").read_text("utf-8")
    files = {path.name for path in (tmp_path / "lessons").iterdir()} - {"index.html"}
    assert set(re.findall(r'<a href="(.*?)"', index)) == files
    assert len(files) == len(LESSONS)
