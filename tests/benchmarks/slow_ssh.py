"""A throwaway OpenSSH server on loopback, and a relay that makes the way to it a satellite link."""

import getpass
import os
import queue
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

LOOPBACK = "127.0.0.1"
BYTES_PER_SECOND = 1200
ROUND_TRIP_S = 0.7
SEGMENT_BYTES = 1448
HEADER_BYTES = 52  # IP and TCP, with timestamps


class Relay:
    """Carries one connection. Each way has the full rate, and a buffer without limit, as sshd has."""

    def __init__(self, server_port):
        self.bytes_down = 0
        self.busy_until = 0.0
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port = self._listener.getsockname()[1]
        _in_background(self._connect, server_port)

    def _connect(self, server_port):
        with self._listener:
            client, _ = self._listener.accept()
        server = socket.create_connection((LOOPBACK, server_port))
        for source, target in ((client, server), (server, client)):
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            in_flight = queue.SimpleQueue()
            _in_background(self._take, source, in_flight, source is server)
            _in_background(_deliver, target, in_flight)

    def _take(self, source, in_flight, is_down):
        free_at = 0.0
        with suppress(OSError):
            while segment := source.recv(SEGMENT_BYTES):
                size = len(segment) + HEADER_BYTES
                free_at = max(free_at, time.monotonic()) + size / BYTES_PER_SECOND
                in_flight.put((free_at + ROUND_TRIP_S / 2, segment))
                self.busy_until = max(self.busy_until, free_at + ROUND_TRIP_S / 2)
                self.bytes_down += size * is_down
        in_flight.put(None)


def _deliver(target, in_flight):
    with suppress(OSError):
        for arrives_at, segment in iter(in_flight.get, None):
            time.sleep(max(0, arrives_at - time.monotonic()))
            target.sendall(segment)
        target.shutdown(socket.SHUT_WR)


def _in_background(function, *arguments):
    threading.Thread(target=function, args=arguments, daemon=True).start()


@contextmanager
def ssh_server(folder):
    """Yields the port. Only this user can log in, with a key made for this run."""
    sshd = shutil.which("sshd", path=f"{os.environ['PATH']}:/usr/sbin")
    if not (sshd and shutil.which("ssh")):
        sys.exit("This needs OpenSSH. On Debian: sudo apt-get install openssh-server openssh-client")
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(mode=0o755, exist_ok=True)  # as Debian's service does before it starts
    for key in ("host_key", "user_key"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key], check=True)
    (folder / "known_hosts").write_text(f"ship {(folder / 'host_key.pub').read_text()}")
    with socket.create_server((LOOPBACK, 0)) as probe:
        port = probe.getsockname()[1]
    settings = {
        "ListenAddress": f"{LOOPBACK}:{port}",
        "HostKey": folder / "host_key",
        "AuthorizedKeysFile": folder / "user_key.pub",
        "AllowUsers": getpass.getuser(),
        "AuthenticationMethods": "publickey",
        "DisableForwarding": "yes",
        "PermitUserRC": "no",
        "PidFile": "none",
        "StrictModes": "no",  # the keys are in a private folder, but under /tmp
    }
    config = folder / "sshd_config"
    config.write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
    log = folder / "sshd.log"
    log.touch()
    with subprocess.Popen([sshd, "-D", "-f", config, "-E", log]) as server:
        try:
            give_up_at = time.monotonic() + 20
            while "Server listening" not in log.read_text():
                if server.poll() is not None or time.monotonic() > give_up_at:
                    sys.exit(f"sshd did not start:\n{log.read_text()}")
                time.sleep(0.05)
            yield port
        finally:
            server.terminate()


def ssh_command(folder, port, compress, remote_command):
    """Reads none of the user's own settings or keys."""
    options = {
        "BatchMode": "yes",
        "Compression": "yes" if compress else "no",
        "HostKeyAlias": "ship",
        "IdentitiesOnly": "yes",
        "IdentityAgent": "none",
        "IdentityFile": folder / "user_key",
        "UpdateHostKeys": "no",
        "UserKnownHostsFile": folder / "known_hosts",
    }
    flags = [f"-o{name}={value}" for name, value in options.items()]
    return ["ssh", "-t", "-F", "none", "-p", port, *flags, LOOPBACK, remote_command]
