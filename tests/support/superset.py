"""A real Superset, in an environment of its own, and a person at its dashboard."""

import os
import shlex
import subprocess
import time
import urllib.request
import zipfile
from contextlib import contextmanager
from pathlib import Path

from support.documents import ROOT
from support.servers import PASSWORD, free_port

SUPERSET = Path(os.environ.get("SUPERSET_ENVIRONMENT", ROOT / ".venv/superset")) / "bin"


@contextmanager
def superset(home):
    """Gives its address. One process with several threads, so that connections could be shared."""
    environment = os.environ | {"SUPERSET_HOME": str(home), "SUPERSET_SECRET_KEY": PASSWORD * 8}
    admin = "--username admin --firstname Test --lastname Admin --email admin@example.org"
    for step in ("db upgrade", f"fab create-admin {admin} --password '{PASSWORD}'", "init"):
        done = subprocess.run(
            [SUPERSET / "superset", *shlex.split(step)],
            env=environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr[-3000:]
    address = f"127.0.0.1:{free_port()}"
    command = [SUPERSET / "gunicorn", "-b", address, "--threads", "6", "superset.app:create_app()"]
    with (home / "log.txt").open("w") as log:
        server = subprocess.Popen(command, env=environment, stdout=log, stderr=log, cwd=home)
    try:
        for _ in range(120):
            try:
                urllib.request.urlopen(f"http://{address}/health", timeout=60).close()
                break
            except OSError:
                time.sleep(0.5)
        yield f"http://{address}"
    finally:
        server.terminate()
        server.wait()


class Viewer:
    def __init__(self, browser, address):
        self.address = address
        self.page = browser.new_page(viewport={"width": 1400, "height": 1200})
        self.page.set_default_timeout(60_000)
        self.page.goto(f"{address}/login/")
        self.page.fill("#username", "admin")
        self.page.fill("#password", PASSWORD)
        self.page.press("#password", "Enter")
        self.page.wait_for_url("**/welcome/")

    def _get(self, path):
        return self.page.request.get(f"{self.address}/api/v1/{path}").json()["result"]

    def _headers(self):
        return {"X-CSRFToken": self._get("security/csrf_token/"), "Referer": self.address}

    def delete_datasets(self):
        for each in self._get("dataset/"):
            place = f"{self.address}/api/v1/dataset/{each['id']}"
            assert self.page.request.delete(place, headers=self._headers()).ok

    def take(self, bundle):
        """Imports a bundle, and gives the numbers of its dashboards of results and of counts."""
        done = self.page.request.post(
            f"{self.address}/api/v1/dashboard/import/",
            headers=self._headers(),
            multipart={
                "formData": {
                    "name": "a.zip",
                    "mimeType": "application/zip",
                    "buffer": bundle.read_bytes(),
                },
                "passwords": f'{{"databases/outcomes.yaml": "{PASSWORD}"}}'
                if b"postgres" in _database(bundle)
                else "{}",
                "overwrite": "true",
            },
        )
        assert done.ok, done.text()
        newest = {
            each["dashboard_title"].endswith("counts only"): each["id"]
            for each in sorted(self._get("dashboard/"), key=lambda each: each["id"])
        }
        return newest[False], newest[True]

    def look(self, dashboard, act=None):
        """Each chart's rows, by its name, on opening the dashboard or else after `act`."""
        names = {
            each["id"]: each["slice_name"] for each in self._get(f"dashboard/{dashboard}/charts")
        }
        answers = {}

        def note(response):
            if "/api/v1/chart/data" in response.url:
                chart = response.request.post_data_json["form_data"].get("slice_id")
                answers.update({names[chart]: response} if chart in names else {})

        self.page.on("response", note)
        act(self.page) if act else self.page.goto(f"{self.address}/superset/dashboard/{dashboard}/")
        for _ in range(480):
            if len(answers) == len(names):
                break
            self.page.wait_for_timeout(250)
        self.page.remove_listener("response", note)
        assert set(answers) == set(names.values())
        assert all(each.ok for each in answers.values()), [each.text() for each in answers.values()]
        return {name: each.json()["result"][0]["data"] for name, each in answers.items()}


def _database(bundle):
    with zipfile.ZipFile(bundle) as archive:
        return archive.read("outcomes/databases/outcomes.yaml").split(b"sqlalchemy_uri:")[1][:12]
