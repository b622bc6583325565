"""Real Elasticsearch nodes on loopback, for tests and experiments.

To try the commands by hand: python -m tests.index.cluster.server [--nodes 3] [--secure]
"""

import argparse
import base64
import hashlib
import json
import os
import secrets
import shutil
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import time
import urllib.request
import zipfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self

from filelock import FileLock

from girsys.locations import cache_folder

VERSION = "8.19.21"
ARTIFACT = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{VERSION}:zip"
SHA256 = "215d5f3dbf0609a149f6218a9e47b6ae2df34ebbff3c5754e35f15a5e5393c8a"
USER = "tester"
# They share its password, and may use only the indexes news*.
_LIMITED_USERS = {"loader": ["read", "write", "manage"], "searcher": ["read", "view_index_metadata"]}
_STARTING_SECONDS = 300


def fetch() -> Path:
    """The server's zip, which Maven fetches into the cache once."""
    archive = cache_folder() / f"elasticsearch-{VERSION}.zip"
    archive.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{archive}.lock"):
        if not _is_intact(archive):
            if not (maven := shutil.which("mvn")):
                raise RuntimeError(f"install Maven, or save {ARTIFACT} as {archive}")
            command = [maven, "-q", "-B", "dependency:copy", f"-Dartifact={ARTIFACT}", "-DoutputDirectory=."]
            with tempfile.TemporaryDirectory(dir=archive.parent) as aside:
                subprocess.run(command, cwd=aside, check=True, stdout=2, env={**os.environ, "JAVA_HOME": find_jdk()})
                if not _is_intact(Path(aside, archive.name)):
                    raise RuntimeError(f"the checksum of {ARTIFACT} is wrong")
                Path(aside, archive.name).replace(archive)
    return archive


def _is_intact(archive: Path) -> bool:
    return archive.is_file() and hashlib.sha256(archive.read_bytes()).hexdigest() == SHA256


def find_jdk() -> str:
    """JAVA_HOME may be the cut-down runtime that girsys brings, which lacks modules that the server needs."""
    compiler = shutil.which("javac")
    homes = [
        os.environ.get("ES_JAVA_HOME"),
        os.environ.get("JAVA_HOME"),
        compiler and Path(compiler).resolve().parents[1],
    ]
    for home in map(Path, filter(None, homes)):
        if (home / "bin" / "javac").is_file() and (home / "release").is_file():
            version = (home / "release").read_text().partition('JAVA_VERSION="')[2].partition('"')[0]
            if int(version.partition(".")[0] or 0) >= 17:
                return str(home)
    raise RuntimeError("Elasticsearch needs a full JDK 17 or later: install one, or name it in ES_JAVA_HOME")


class Cluster:
    """Nodes that run for the length of a `with` block. `secure` turns on passwords and TLS, for one node."""

    def __init__(self, nodes: int = 1, secure: bool = False, java_options: str = "-Xms1g -Xmx1g"):
        if secure and nodes > 1:
            raise ValueError("a secure test cluster has one node")
        self._secure, self._java_options, self._jdk = secure, java_options, find_jdk()
        ports = _free_ports(2 * nodes)
        self.ports, self._transport_ports = ports[:nodes], ports[nodes:]
        self.password = secrets.token_hex(12)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> Self:
        archive = fetch()
        self._folder = Path(tempfile.mkdtemp(prefix="girsys-elasticsearch-"))
        self._home = self._folder / f"elasticsearch-{VERSION}"
        self.certificate = self._folder / "certificate.pem"
        try:
            self._install(archive)
            self.start(*range(len(self.ports)))
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for node in list(self._processes):
            self.kill(node)
        shutil.rmtree(self._folder, ignore_errors=True)

    def url(self, name: str) -> str:
        hosts = ",".join(f"127.0.0.1:{port}" for port in self.ports)
        return f"{'https' if self._secure else 'http'}://{hosts}/{name}"

    def start(self, *nodes: int) -> None:
        """Start these nodes, and wait until they have joined."""
        for node in nodes:
            settings = [f"-E{name}={value}" for name, value in self._settings(node).items()]
            with self._log(node).open("wb") as log:
                self._processes[node] = self._spawn([self._home / "bin" / "elasticsearch", *settings], log)
        deadline = time.monotonic() + _STARTING_SECONDS
        for node in nodes:
            while not self._has_joined(node):
                if self._processes[node].poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"Elasticsearch did not start:\n{self._log(node).read_text()[-3000:]}")
                time.sleep(0.25)

    def kill(self, node: int) -> None:
        """As a power cut would: the launcher and the server, which share a process group, get no warning."""
        process = self._processes.pop(node)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def ask(self, method: str, path: str, body: Any = None, node: int | None = None) -> Any:
        """A request that does not go through the code under test."""
        port = self.ports[min(self._processes) if node is None else node]
        headers = {"Content-Type": "application/json"}
        if self._secure:
            headers["Authorization"] = "Basic " + base64.b64encode(f"{USER}:{self.password}".encode()).decode()
        url = f"{'https' if self._secure else 'http'}://127.0.0.1:{port}{path}"
        request = urllib.request.Request(url, body and json.dumps(body).encode(), headers, method=method)
        context = self.tls_context() if self._secure else None
        opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context)
        )
        with opener.open(request, timeout=120) as response:
            return json.load(response)

    def tls_context(self) -> ssl.SSLContext:
        context = ssl.create_default_context(cafile=self.certificate)
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        return context

    def _has_joined(self, node: int) -> bool:
        with suppress(OSError):
            return bool(
                self.ask("GET", f"/_cluster/health?wait_for_nodes={len(self._processes)}&timeout=1s", node=node)
            )
        return False

    def _install(self, archive: Path) -> None:
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(self._folder)
        (self._folder / "tmp").mkdir()
        for script in (self._home / "bin").iterdir():
            script.chmod(0o755)
        if os.geteuid() == 0:
            for path in (self._folder, *self._folder.rglob("*")):
                shutil.chown(path, "nobody")
        # Each node would otherwise make the keystore at its start, and they would race.
        self._run(self._home / "bin" / "elasticsearch-keystore", "create")
        if self._secure:
            self._make_certificates(self._home / "config")
            self._add_users(self._home / "config")

    def _make_certificates(self, config: Path) -> None:
        """Like those that older releases of Elasticsearch 8 make for themselves: the authority states no key usage."""
        keytool = [Path(self._jdk, "bin", "keytool"), "-keystore", config / "http.p12", "-storepass", self.password]
        making = [*keytool, "-genkeypair", "-keyalg", "EC"]
        self._run(*making, "-alias", "ca", "-dname", "CN=authority", "-ext", "bc:critical=ca:true")
        self._run(*making, "-alias", "node", "-dname", "CN=girsys", "-ext", "san=ip:127.0.0.1", "-signer", "ca")
        self._run(*keytool, "-alias", "ca", "-exportcert", "-rfc", "-file", self.certificate)
        self._run(*keytool, "-alias", "ca", "-delete")

    def _add_users(self, config: Path) -> None:
        """In files, since this build lacks an analyzer that the index of users and API keys needs."""
        self._run(self._home / "bin" / "elasticsearch-users", "useradd", USER, "-p", self.password, "-r", "superuser")
        hashed = (config / "users").read_text().partition(":")[2].strip()
        roles = {user: {"indices": [{"names": ["news*"], "privileges": may}]} for user, may in _LIMITED_USERS.items()}
        (config / "users").write_text("".join(f"{user}:{hashed}\n" for user in (USER, *roles)))
        (config / "users_roles").write_text("".join([f"superuser:{USER}\n", *(f"{r}:{r}\n" for r in roles)]))
        (config / "roles.yml").write_text("".join(f"{role}:\n  {json.dumps(roles[role])}\n" for role in roles))

    def _settings(self, node: int) -> dict[str, Any]:
        settings = {
            "node.name": f"node{node}",
            "network.host": "127.0.0.1",
            "http.port": self.ports[node],
            "transport.port": self._transport_ports[node],
            "path.data": self._folder / f"data{node}",
            "path.logs": self._folder / f"logs{node}",
            # A developer's disk is often fuller than the 90% at which shards are no longer placed.
            "cluster.routing.allocation.disk.threshold_enabled": "false",
            "xpack.security.enabled": str(self._secure).lower(),
        }
        if self._secure:
            ssl_settings = {"enabled": "true", "keystore.path": "http.p12", "keystore.password": self.password}
            settings |= {f"xpack.security.http.ssl.{name}": value for name, value in ssl_settings.items()}
        if len(self.ports) == 1:
            return settings | {"discovery.type": "single-node"}
        return settings | {
            "discovery.seed_hosts": ",".join(f"127.0.0.1:{port}" for port in self._transport_ports),
            "cluster.initial_master_nodes": ",".join(f"node{n}" for n in range(len(self.ports))),
        }

    def _log(self, node: int) -> Path:
        return self._folder / f"node{node}.log"

    def _run(self, *command: str | Path) -> None:
        process = self._spawn(list(command), subprocess.PIPE)
        output = process.communicate()[0]
        if process.returncode:
            raise RuntimeError(f"{command[0]} failed:\n{output.decode()}")

    def _spawn(self, command: list[Any], output: Any) -> subprocess.Popen[bytes]:
        variables = {"PATH": os.environ["PATH"], "ES_JAVA_HOME": self._jdk, "ES_JAVA_OPTS": self._java_options}
        variables |= {"ES_TMPDIR": str(self._folder / "tmp"), "CLI_JAVA_OPTS": "-XX:TieredStopAtLevel=1"}
        # The server refuses to run as root.
        user: dict[str, Any] = {"user": "nobody", "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": subprocess.STDOUT}
        return subprocess.Popen(command, cwd=self._home, env=variables, start_new_session=True, **streams, **user)


def _free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


def main() -> None:
    parser = argparse.ArgumentParser(description="Run Elasticsearch on loopback until interrupted. Nothing is kept.")
    parser.add_argument("--nodes", type=int, default=1)
    parser.add_argument("--secure", action="store_true", help="with a password and TLS")
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with suppress(KeyboardInterrupt), Cluster(args.nodes, args.secure) as cluster:
        if args.secure:
            print(f"export GIRSYS_ES_USER={USER} GIRSYS_ES_PASSWORD={cluster.password}")
            print(f"export GIRSYS_ES_CA_CERTS={cluster.certificate}")
        print(f"Ready for --index {cluster.url('news')}", flush=True)
        signal.pause()


if __name__ == "__main__":
    main()
