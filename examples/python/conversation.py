"""Turns a bidirectional gRPC stream into a function that takes a request and returns its response."""
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from queue import SimpleQueue
from typing import TypeVar

Request = TypeVar("Request")
Response = TypeVar("Response")


@contextmanager
def conversation(method: Callable[[Iterator[Request]], Iterator[Response]]) -> Iterator[Callable[[Request], Response]]:
    outbox: SimpleQueue[Request | None] = SimpleQueue()

    def requests() -> Iterator[Request]:
        while (request := outbox.get()) is not None:
            yield request

    responses = method(requests())

    def ask(request: Request) -> Response:
        outbox.put(request)
        return next(responses)

    try:
        yield ask
    finally:
        outbox.put(None)
