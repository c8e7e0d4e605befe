"""Just enough of an editor to talk to trias-lsp."""
import json
import os
import subprocess

from support import TRIAS

SERVER = os.path.join(os.path.dirname(TRIAS), "trias-lsp")


def framed(message):
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def point(line, column):
    return {"line": line, "character": column}


def span(line, column, end_line, end_column):
    return {"start": point(line, column), "end": point(end_line, end_column)}


class Editor:
    def __init__(self):
        self.server = subprocess.Popen([SERVER], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.problems = {}
        self.count = 0
        self.request("initialize", capabilities={})

    def close(self):
        """Returns the exit status."""
        self.request("shutdown")
        self.notify("exit")
        self.server.communicate(timeout=60)
        return self.server.returncode

    def send(self, data):
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def notify(self, method, **parameters):
        self.send(framed({"jsonrpc": "2.0", "method": method, "params": parameters}))

    def reply(self):
        while True:
            length = int(self.server.stdout.readline().split()[1])
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(length))
            if "method" not in message:
                return message
            if message["method"] == "textDocument/publishDiagnostics":
                self.problems[message["params"]["uri"]] = message["params"]["diagnostics"]

    def request(self, method, **parameters):
        self.count += 1
        self.send(framed({"jsonrpc": "2.0", "id": self.count, "method": method,
                          "params": parameters}))
        return self.reply()

    def ask(self, method, uri, **parameters):
        return self.request(f"textDocument/{method}", textDocument={"uri": uri}, **parameters)

    def open(self, uri, text):
        self.notify("textDocument/didOpen",
                    textDocument={"uri": uri, "languageId": "asm", "version": 1, "text": text})

    def change(self, uri, text, where=None):
        self.notify("textDocument/didChange", textDocument={"uri": uri, "version": 2},
                    contentChanges=[{"text": text, **({"range": where} if where else {})}])

    def megabytes(self):
        """Of memory in use now."""
        with open(f"/proc/{self.server.pid}/statm") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGESIZE") / 2 ** 20
