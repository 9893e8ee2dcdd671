"""A subscriber's webhook endpoint, on a real port."""

import asyncio
import json
from contextlib import asynccontextmanager


class Receiver:
    """It answers with each of `statuses` in turn, and then with 204."""

    def __init__(self):
        self.statuses, self.requests = [], asyncio.Queue()

    async def handle(self, reader, writer):
        lines = (await reader.readuntil(b"\r\n\r\n")).decode().split("\r\n")[1:-2]
        headers = {name.lower(): value for name, value in (line.split(": ", 1) for line in lines)}
        body = await reader.readexactly(int(headers["content-length"]))
        status = self.statuses.pop(0) if self.statuses else 204
        writer.write(
            f"HTTP/1.1 {status} X\r\nLocation: /moved\r\nConnection: close\r\n\r\n".encode()
        )
        writer.close()
        self.requests.put_nowait((headers, body))

    async def next_participant(self):
        return json.loads((await self.requests.get())[1])["participant"]


@asynccontextmanager
async def receiving():
    receiver = Receiver()
    async with await asyncio.start_server(receiver.handle, "127.0.0.1", 0) as server:
        receiver.host = f"127.0.0.1:{server.sockets[0].getsockname()[1]}"
        receiver.url = f"http://{receiver.host}/"
        yield receiver
