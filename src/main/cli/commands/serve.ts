import { once } from 'node:events'
import { openBackend, type Backend } from '../../api/backend.ts'
import { errorCode } from '../../archive/errors.ts'
import { announce } from '../../browser/handover.ts'
import { openBrowserDoor, type BrowserDoor } from '../../browser/server.ts'
import { refuse } from '../../jobs/errors.ts'
import { archivePath } from '../../locations.ts'
import type { ModelFile } from '../../model-file.ts'
import { interruption } from '../interrupt.ts'
import { print, tell, type CommonFlags } from '../output.ts'
import { openInBrowser } from '../screen.ts'

interface ServeFlags extends CommonFlags {
  port: number
  open: boolean
  /** To show in the editor. */
  model?: ModelFile
}

export async function serve(flags: ServeFlags): Promise<void> {
  const stopped = once(interruption(), 'abort')
  const archive = archivePath(flags.archive)
  const backend = openBackend(archive, 'browser')
  try {
    if (flags.model) backend.pages.send({ type: 'open-model', ...flags.model })
    const { address, close } = await listen(backend, flags.port)
    const retract = announce(archive, address)
    print(flags, { address }, () => address)
    if (process.stderr.isTTY) tell(`Serving ${archive} at that address, which is for you alone. Ctrl+C stops.`)
    if (flags.open) void openInBrowser(address)

    await stopped
    if (backend.busy()) tell('Cancelling the runs under way. Their finished levels are kept.')
    retract()
    await close()
  } finally {
    await backend.close()
  }
}

async function listen(backend: Backend, port: number): Promise<BrowserDoor> {
  try {
    return await openBrowserDoor(backend.fetch, port)
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${errorCode(error)})`
    refuse(`Port ${port} ${cause}. Choose another with --port, or a free one with --port 0.`)
  }
}
