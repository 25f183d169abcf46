"""A network between a browser and a test's own server, which can be cut, or can lose the server's answers."""

import socket
from contextlib import suppress
from threading import Lock, Thread


class Relay:
    def __init__(self, port):
        self.port = port
        self.is_cut = self.loses_answers = False
        self._sockets = []
        self._wiring = Lock()  # or a connection that is being made would outlive a cut
        self._door = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._door.getsockname()[1]}"
        Thread(target=self._accept, daemon=True).start()

    def cut(self):
        with self._wiring:
            self.is_cut = True
            while self._sockets:
                _hang_up(self._sockets.pop())

    def mend(self):
        self.is_cut = self.loses_answers = False

    def close(self):
        self.cut()
        _hang_up(self._door)

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self._door.accept()
                with self._wiring:
                    self._join(browser)

    def _join(self, browser):
        try:
            if self.is_cut:
                raise ConnectionRefusedError
            server = socket.create_connection(("127.0.0.1", self.port))
        except OSError:
            _hang_up(browser)
            return
        self._sockets += [browser, server]
        Thread(target=self._carry, args=(browser, server, False), daemon=True).start()
        Thread(target=self._carry, args=(server, browser, True), daemon=True).start()

    def _carry(self, source, target, is_answer):
        with suppress(OSError):
            while data := source.recv(65_536):
                if not (is_answer and self.loses_answers):
                    target.sendall(data)
        _hang_up(target)


def _hang_up(end):
    with suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)
    end.close()
