"""`reports` names the record's types in annotations, and uses nothing else of their packages."""

import grimp


def test_reports_import_the_records_for_annotations_only():
    graph = grimp.build_graph(
        "reports", "advisor", "estimators", exclude_type_checking_imports=True, cache_dir=None
    )
    assert graph.chain_exists("advisor", "reports", as_packages=True)
    for package in ("advisor", "estimators"):
        assert not graph.chain_exists("reports", package, as_packages=True)
