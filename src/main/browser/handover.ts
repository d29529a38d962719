/** Lets `twoscale MODEL` find the server that already shows an archive, as the desktop's single instance does. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { dirname } from 'node:path'
import { windowFolder } from '../locations.ts'
import type { ModelFile } from '../model-file.ts'

const PATIENCE_MS = 3000

interface Notice {
  address: string
  pid: number
}

/** The machines of a cluster share the user's folders. */
function noticeFile(archive: string): string {
  return `${windowFolder(archive)}-${encodeURIComponent(hostname())}.json`
}

function readNotice(archive: string): Notice {
  return JSON.parse(readFileSync(noticeFile(archive), 'utf8'))
}

/** Leaves the address, with its token, where only this user can read it. Gives the way to take it back. */
export function announce(archive: string, address: string): () => void {
  const file = noticeFile(archive)
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
    writeFileSync(file, JSON.stringify({ address, pid: process.pid } satisfies Notice), { mode: 0o600 })
  } catch {
    // Without the notice, a second call starts a server of its own.
  }
  return () => {
    try {
      if (readNotice(archive).pid === process.pid) rmSync(file)
    } catch {
      // A later server has taken it away.
    }
  }
}

/** Null if no server took the model. `opened` is false while it waits for a page. */
export async function handOver(
  archive: string,
  model: ModelFile,
): Promise<{ address: string; opened: boolean } | null> {
  try {
    const { address, pid } = readNotice(archive)
    // Throws if the server is gone, whose port may be another program's by now.
    process.kill(pid, 0)
    const response = await fetch(Object.assign(new URL(address), { pathname: '/api/open' }), {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(model),
      signal: AbortSignal.timeout(PATIENCE_MS),
    })
    return response.ok ? { address, opened: (await response.json()).opened } : null
  } catch {
    return null
  }
}
