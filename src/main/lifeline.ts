/**
 * How the command line ends the desktop app that it started: it hangs up a local socket. A signal would bring up the
 * app's question about quitting, and on Windows would kill it before it has stored its runs.
 */
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const VARIABLE = 'TWOSCALE_LIFELINE'

export interface Lifeline {
  /** For the app's environment. */
  env: Record<string, string>
  hangUp: () => void
}

export async function offerLifeline(): Promise<Lifeline> {
  const name = `twoscale-${randomUUID().slice(0, 13)}`
  const path = process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : join(tmpdir(), name)
  const sockets: Socket[] = []
  const server = createServer((socket) => sockets.push(socket.on('error', () => {})))
  await once(server.listen(path), 'listening')

  function hangUp(): void {
    server.close()
    for (const socket of sockets) socket.destroy()
  }
  return { env: { [VARIABLE]: path }, hangUp }
}

/** Calls back once the command that started this process has hung up or is gone; never, if there was none. */
export function holdLifeline(onHangUp: () => void): void {
  const path = process.env[VARIABLE]
  if (path)
    connect(path)
      .on('error', () => {})
      .on('close', onHangUp)
      .resume()
}
