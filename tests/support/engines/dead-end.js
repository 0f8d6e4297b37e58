import { createServer } from "node:net";

/** A proxy that passes nothing on. With it, a browser reaches only loopback, whatever it may be minded to ask. */
export async function deadEnd() {
  const server = createServer((socket) => socket.destroy());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { port: server.address().port, close: () => server.close() };
}
