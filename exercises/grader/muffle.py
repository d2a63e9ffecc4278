"""Runs inside each kernel, to drop a flood of output before it reaches the grader."""

import sys
from functools import partial
from typing import Any


def install(shell: Any, characters: int, displays: int) -> None:
    left = {"characters": characters, "displays": displays}
    streams: list[Any] = [sys.stdout, sys.stderr]

    def write_some(stream: Any, text: str) -> int:
        if (room := left["characters"]) > 0:
            left["characters"] -= len(text)
            kept = text if len(text) < room else text[:room] + "\n[further output dropped]\n"
            type(stream).write(stream, kept)
        return len(text)

    def publish_some(*args: Any, **kwargs: Any) -> None:
        left["displays"] -= 1
        if left["displays"] >= 0:
            publish(*args, **kwargs)

    def before_cell(_: object) -> None:
        left.update(characters=characters, displays=displays)
        # IPython replaces `write` for each cell, with one that keeps a copy of all the text.
        for stream in streams:
            stream.write = partial(write_some, stream)

    shell.events.register("pre_run_cell", before_cell)
    publish, shell.display_pub.publish = shell.display_pub.publish, publish_some
    # exit() would stop the kernel a moment later, at the cost of the cell that follows.
    shell.ask_exit = lambda: None
