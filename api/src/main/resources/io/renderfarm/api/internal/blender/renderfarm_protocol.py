"""Talks to renderfarm, with one JSON object a line. BlenderProcess.java is the other end."""

import json
import os
import queue
import sys
import threading

_requests = queue.Queue()


def _listen():
    for line in sys.stdin.buffer:
        _requests.put(json.loads(line))
    # renderfarm has gone, perhaps in the middle of a frame that would take hours.
    os._exit(0)


threading.Thread(target=_listen, daemon=True).start()


def reply(**fields):
    """A reply starts a line of its own among all that Blender prints."""
    os.write(1, f"\nrenderfarm:{json.dumps(fields)}\n".encode())


def serve(**verbs):
    """Calls the function that each request names, and replies with the fields that it returns."""
    while True:
        request = _requests.get()
        try:
            reply(**verbs[request.pop("verb")](**request))
        except Exception as failure:
            reply(failure=str(failure).strip()[:2000] or repr(failure))
