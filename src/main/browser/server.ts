import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import type { Backend } from '../api/backend.ts'
import { gate } from './gate.ts'

const LOOPBACK = '127.0.0.1'

export interface BrowserDoor {
  /** With the token. */
  address: string
  close: () => Promise<void>
}

/** Puts the handler behind the gate, on the loopback interface. Port 0 picks a free one. */
export async function openBrowserDoor(handle: Backend['fetch'], wantedPort: number): Promise<BrowserDoor> {
  const server = createServer()
  await once(server.listen(wantedPort, LOOPBACK), 'listening')
  const { port } = server.address() as AddressInfo
  const token = randomBytes(24).toString('hex')

  const door = new Hono().use(gate({ port, token })).all('*', (c) => handle(c.req.raw))
  server.on('request', getRequestListener(door.fetch))

  return {
    address: `http://${LOOPBACK}:${port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), 'close')
      // Event streams never end by themselves.
      server.closeAllConnections()
      await closed
    },
  }
}
