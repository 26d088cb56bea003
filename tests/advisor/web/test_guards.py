"""The guards, against a server that these tests start."""

import os
import signal
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from advisor.web.guard import MOST_BODY_BYTES
from advisor.web.server import Server
from tests.advisor.web.conftest import serving
from tests.conftest import run_python

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def ask(address, path="/", *, token=None, method="GET", body=None, headers=None):
    own = urlsplit(address)
    connection = HTTPConnection(own.hostname, own.port, timeout=60)
    query = own.query if token is None else f"token={token}"
    connection.request(method, f"{path}?{query}", body, headers or {})
    with connection.getresponse() as response:
        response.read()
    connection.close()
    return response


def test_it_listens_on_loopback_with_a_strict_policy(address):
    response = ask(address)
    assert (urlsplit(address).hostname, response.status) == ("127.0.0.1", 200)
    policy = response.headers["Content-Security-Policy"]
    assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)


@pytest.mark.parametrize("token", ["", "wrong", "%C3%A9"])
@pytest.mark.parametrize("path", ["/", "/assets/page.js", "/work/1", "/nothing"])
def test_every_request_needs_the_token(address, path, token):
    assert ask(address, path, token=token).status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused(address, headers):
    assert ask(address, method="POST", body="pasted=1", headers=FORM | headers).status == 403


@pytest.mark.parametrize(
    "path", ["/assets/..%2Fapp.py", "/assets/frame.html", "/../data", "/0/table"]
)
def test_no_request_names_a_file(address, path):
    assert ask(address, path).status == 404


def test_a_large_upload_is_refused_before_it_is_sent(address):
    headers = FORM | {"Content-Length": str(MOST_BODY_BYTES + 1)}
    assert ask(address, method="POST", headers=headers).status == 413


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize(
    "ending", [signal.SIGTERM, pytest.param(signal.SIGINT, marks=pytest.mark.slow)]
)
def test_uploads_are_private_and_go_on_exit(tmp_path, ending):
    with serving(tmp_path) as (address, server):
        assert ask(address, method="POST", body="pasted=1", headers=FORM).status == 303
        (folder,) = tmp_path.iterdir()
        assert (folder.stat().st_mode & 0o777, len(list(folder.glob("*/*")))) == (0o700, 1)
        server.send_signal(ending)
        assert (server.wait(60), list(tmp_path.iterdir())) == (0, [])


def test_a_port_that_is_taken(cli, address):
    status, _, err = cli("serve", "--no-browser", f"--port={urlsplit(address).port}")
    assert (status, "another --port" in err) == (2, True)


def test_only_serve_imports_the_server():
    code = (
        "import sys, advisor.cli, advisor.study.api; print({'flask', 'waitress'} & {*sys.modules})"
    )
    assert run_python("-c", code).stdout.strip() == "set()"


def test_the_page_that_opens_the_browser_is_private_visible_and_removed(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    with Server("http://127.0.0.1:1/?token=x", tmp_path, print).launcher() as address:
        (page,) = tmp_path.glob("output-advisor-*.html")
        assert (address, "token=x" in page.read_text()) == (page.as_uri(), True)
        assert os.name != "posix" or not page.stat().st_mode & 0o077
    assert not page.exists()
