import { chmodSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { whyNotDownloaded, whyNotStarted } from '../../../src/main/cli/electron.ts'
import { packagePath } from '../../../src/main/package.ts'
import { HAS_SIGNALS, listen, MODEL, scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()
const get = (address, pathname) => fetch(Object.assign(new URL(address), { pathname }))

test.runIf(HAS_SIGNALS)(
  'serve prints its address, refuses a port in use, and ends on a signal with a page still open',
  async () => {
    const cli = terminal(folder())
    const server = cli.start('serve', '--port', '0', '--no-open')
    const address = await server.firstLine()
    expect(await (await fetch(address)).text()).toContain('<title>Twoscale')
    const second = await cli.run('serve', '--port', new URL(address).port)
    expect(second).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('is in use') })

    await listen(await get(address, '/api/events')).next('connected')
    server.child.kill('SIGTERM')
    expect(await server.ended).toEqual({ status: 0, stdout: `${address}\n`, stderr: '' })
  },
)

test('without a display the app goes to the browser, and a second model to the page that is open', async () => {
  const cli = terminal(folder())
  const app = cli.start('resonance')
  const events = listen(await get(await app.firstLine(), '/api/events'))
  expect((await events.next('open-model')).fileName).toBe('resonance')

  expect((await cli.run('sine.model')).status).toBe(0)
  expect(await events.next('open-model')).toMatchObject({ fileName: 'sine', modelText: MODEL })
  app.child.kill('SIGINT')
  expect((await app.ended).stderr).toMatch(/^No desktop window, because there is no display\.[^\n]*\n$/)
})

// Shell scripts stand in for Electron and for the program that opens a browser.
describe.runIf(process.platform === 'linux')('with a display', () => {
  function withPrograms(programs) {
    const home = folder()
    const cli = terminal(home, { DISPLAY: ':0', BROWSER: join(home, 'browser') })
    for (const [name, script] of Object.entries(programs)) {
      cli.write(name, `#!/bin/sh\n${script}\n`)
      chmodSync(join(home, name), 0o755)
    }
    return cli
  }

  test('Electron is started on the app, the archive and the model', async () => {
    const cli = withPrograms({ electron: `printf '%s\\n' "$@" > arguments` })
    expect(await cli.run('sine.model')).toEqual({ status: 0, stdout: '', stderr: '' })
    expect(readFileSync(join(cli.folder, 'arguments'), 'utf8').trim().split('\n')).toEqual([
      packagePath(),
      ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
      `--archive=${cli.archive}`,
      join(cli.folder, 'sine.model'),
    ])
  })

  test('Ctrl+C hangs up on the app, sends it no signal, and waits for it to store its runs', async () => {
    const app = `import { appendFileSync } from 'node:fs'
      import { holdLifeline } from '${pathToFileURL(packagePath('src', 'main', 'lifeline.ts'))}'
      holdLifeline(() => setTimeout(() => appendFileSync('log', ' stored'), 100))
      appendFileSync('log', 'started')`
    const cli = withPrograms({ electron: `exec '${process.execPath}' app.mjs` })
    cli.write('app.mjs', app)
    const log = () => readFileSync(join(cli.folder, 'log'), 'utf8')
    const { child, ended } = cli.start()
    await expect.poll(log, { timeout: 30_000 }).toBe('started')
    child.kill('SIGINT')
    expect([(await ended).status, log()]).toEqual([0, 'started stored'])
  })

  test.each([
    ['binary is missing', {}],
    ['AppArmor', { electron: 'echo "FATAL: No usable sandbox!" >&2; exit 133' }],
  ])('one line says "%s", and the browser is opened instead', async (words, programs) => {
    const cli = withPrograms({ ...programs, browser: 'echo "$1" > opened' })
    const app = cli.start()
    const address = await app.firstLine()
    await expect.poll(() => readFileSync(join(cli.folder, 'opened'), 'utf8'), { timeout: 30_000 }).toBe(`${address}\n`)
    app.child.kill('SIGINT')
    expect((await app.ended).stderr.trim().split('\n')).toEqual([expect.stringContaining(words)])
  })
})

test.each([
  ['electron: error while loading shared libraries: libnss3.so: cannot open', 'Electron needs the library libnss3.so'],
  ['ERROR: Missing X server or $DISPLAY', 'the display does not answer'],
  ['first\nlast words\n', 'Electron stopped at its start (last words)'],
])('%j is put into a few words', (errors, reason) => {
  expect(whyNotStarted(errors)).toBe(reason)
})

test.each([
  ['TypeError: fetch failed\n    at node:internal/deps', /^TypeError: fetch failed$/],
  [
    "Error: EACCES: permission denied, mkdir '/usr/lib/dist'\n    at x",
    /may not write.*EACCES.*node install\.js.*sudo/,
  ],
])('a download that ends with %j is explained', (errors, words) => {
  expect(whyNotDownloaded(errors, 'install.js')).toMatch(words)
})
