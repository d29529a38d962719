import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Command } from 'commander'
import { nearest } from '../../../solver/model/spelling.ts'
import { handOver } from '../../browser/handover.ts'
import { exampleNames } from '../../examples.ts'
import { refuse } from '../../jobs/errors.ts'
import { archivePath } from '../../locations.ts'
import { runDesktop } from '../electron.ts'
import { interruption } from '../interrupt.ts'
import { loadModel } from '../load-model.ts'
import { print, tell, type CommonFlags } from '../output.ts'
import { openInBrowser } from '../screen.ts'

export async function open(path: string | undefined, flags: CommonFlags, program: Command): Promise<void> {
  if (path !== undefined) refuseMistypedCommand(path, program)
  const model = path === undefined ? undefined : (await loadModel(path)).model
  const archive = archivePath(flags.archive)

  const server = model && (await handOver(archive, model))
  if (server) {
    tell('The model went to the app that is already running.')
    print(flags, { address: server.address }, () => server.address)
    if (!server.opened) await openInBrowser(server.address)
    return
  }

  const signal = interruption()
  const modelArgs = path === undefined ? [] : [existsSync(path) ? resolve(path) : path]
  const obstacle = await runDesktop([`--archive=${archive}`, ...modelArgs], signal)
  if (!obstacle || signal.aborted) return
  tell(`No desktop window, because ${obstacle}. Serving the app to your browser instead.`)
  const { serve } = await import('./serve.ts')
  await serve({ ...flags, port: 0, open: true, model })
}

function refuseMistypedCommand(word: string, program: Command): void {
  const isModel = existsSync(word) || exampleNames().includes(word) || /[./\\]/.test(word)
  if (isModel && program.args.length === 1) return
  if (isModel) refuse('The app opens one model at a time. To solve one here, use `twoscale solve MODEL`.')
  const meant = nearest(word, [...program.commands.map((command) => command.name()), ...exampleNames()])
  const remedy = meant ? `Did you mean "${meant}"?` : '`twoscale --help` lists the commands.'
  refuse(`"${word}" is no command, file or example. ${remedy}`)
}
