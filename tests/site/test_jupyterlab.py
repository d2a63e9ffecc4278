"""A chapter in a real JupyterLab."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect
from support import ROOT


@pytest.fixture
def lab(browser, tmp_path):
    shutil.copy(ROOT / "book" / "wang-wang.ipynb", tmp_path)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    settings = tmp_path / "config" / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    options = [
        "--no-browser",
        "--allow-root",
        "--expose-app-in-browser",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
    ]
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(tmp_path / "config"),
    }
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options], cwd=tmp_path, env=environment
    ) as server:
        try:
            for _ in range(300):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}/lab/tree/wang-wang.ipynb?token={token}"
        finally:
            server.terminate()


IN_KERNEL = """async code => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const reply = await kernel.requestExecute({code}).done;
    return reply.content.evalue ?? reply.content.status;
}"""


def test_the_chapter_runs_and_a_slider_talks_to_python(lab, page):
    page.set_default_timeout(120_000)
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    expect(page.locator(".myst").get_by_text("recovery from any start").first).to_be_visible()
    assert page.locator(".cm-content:visible", has_text="def steady_at").count() == 0
    assert page.locator(".jp-OutputArea:visible", has_text="break-even cost").count() == 0

    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(page.locator(".stagelib-explorer")).to_have_count(3, timeout=120_000)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    explorer = page.locator(".stagelib-explorer").first
    explorer.get_by_role("slider").first.fill("1.6")
    expect(explorer.locator("b").first).to_have_text("1")

    find = (
        "import gc; [first] = [w for w in gc.get_objects() "
        "if sl.explorer.Explorer in type(w).__mro__ "
        "and w.spec['title'].startswith('Persistence')]; "
    )
    assert page.evaluate(IN_KERNEL, find) == "ok"
    for _ in range(50):  # the slider's message and ours travel separately
        if (reply := page.evaluate(IN_KERNEL, "assert first.values['h1'] == 1.6")) == "ok":
            break
        page.wait_for_timeout(100)
    assert reply == "ok"
    assert page.evaluate(IN_KERNEL, "first.values = {'h1': 0, 'h2': 0}") == "ok"
    expect(explorer.locator("b").first).to_have_text("5")
    # Lab's own scripts are not this project's to vouch for.
    page.faults[:] = [fault for fault in page.faults if not fault.startswith("script error")]
