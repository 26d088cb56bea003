"""`reports` names the record's types in annotations, and uses nothing else of their packages."""

import ast

from tests.conftest import ROOT


def packages_that_run(node):
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return
    if isinstance(node, ast.ImportFrom):
        yield node.module.partition(".")[0]
    if isinstance(node, ast.Import):
        yield from (alias.name.partition(".")[0] for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from packages_that_run(child)


def test_reports_import_the_records_for_annotations_only():
    trees = (ast.parse(file.read_text("utf-8")) for file in (ROOT / "reports").rglob("*.py"))
    imported = {package for tree in trees for package in packages_that_run(tree)}
    assert "knowledge" in imported
    assert not imported & {"advisor", "estimators"}
