"""A real JupyterLab, and a browser's way of driving it."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

# Milliseconds: enough to run a chapter on a busy machine.
PATIENCE = 400_000

IN_KERNEL = """async code => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const reply = await kernel.requestExecute({code}).done;
    return reply.content.evalue ?? reply.content.status;
}"""


class Lab:
    def __init__(self, page, address, token):
        self.page, self.address, self.token = page, address, token
        page.set_default_timeout(PATIENCE)

    def open(self, path=""):
        self.page.goto(f"{self.address}{path and '/lab/tree/' + path}?token={self.token}")
        self.wait_for(path)

    def wait_for(self, path):
        """Wait until a notebook is in front, with its kernel ready."""
        self.page.wait_for_function(
            """path => {
                const panel = window.jupyterapp?.shell.currentWidget;
                return panel?.context?.path.endsWith(path)
                    && panel.sessionContext?.session?.kernel?.status === "idle";
            }""",
            arg=path,
        )

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name); }", name)

    def in_kernel(self, code):
        return self.page.evaluate(IN_KERNEL, code)

    @property
    def notebook(self):
        return self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")


@contextmanager
def jupyterlab(page, folder, private, arguments=(), stock=True, python=sys.executable, **variables):
    """Serve a folder, keeping Jupyter's own files in `private`. A stock Lab reads no MyST."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    settings = {
        "labconfig/page_config.json": {"disabledExtensions": {"jupyterlab-myst": stock}},
        "lab/user-settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings": {
            "fetchNews": "false"
        },
        # So that cells out of view are drawn, and can be counted.
        "lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings": {
            "windowingMode": "none"
        },
    }
    for name, content in settings.items():
        (private / name).parent.mkdir(parents=True, exist_ok=True)
        (private / name).write_text(json.dumps(content))
    options = [
        "--no-browser",
        "--allow-root",
        "--expose-app-in-browser",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    token = secrets.token_hex()
    variables |= {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(private),
        "JUPYTER_DATA_DIR": str(private),
    }
    command = [python, "-m", "jupyterlab", *options, *arguments]
    with subprocess.Popen(command, cwd=folder, env=os.environ | variables) as server:
        try:
            while server.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.2)
            yield Lab(page, f"http://127.0.0.1:{port}", token)
        finally:
            page.goto("about:blank")
            server.terminate()
