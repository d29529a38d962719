/** Other people's machines, as far as a hook in Node can stand in for them. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { MODEL, scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()

function withHook(code) {
  const home = folder()
  const cli = terminal(home, { NODE_OPTIONS: `--import=${pathToFileURL(join(home, 'hook.mjs'))}` })
  cli.write('hook.mjs', code)
  return cli
}

test('a report has its equations where a bare path cannot be imported, as on Windows', async () => {
  const cli = withHook(`import { registerHooks } from 'node:module'
    registerHooks({ resolve(specifier, context, next) {
      if (specifier.startsWith('/') && context.conditions.includes('import')) throw new Error("Received protocol 'c:'")
      return next(specifier, context)
    } })`)
  // A Cyrillic letter makes MathJax load a further part of its font.
  cli.write('named.model', MODEL.replaceAll('gain', 'ж'))
  const { value } = await cli.json('solve', 'named.model')
  expect(await cli.run('report', value.id, '--out', 'a.html', '--sections', 'equations')).toMatchObject({
    status: 0,
    stderr: '',
  })
  expect(readFileSync(join(cli.folder, 'a.html'), 'utf8')).toMatch(/class="formula"><svg/)
})

test('a glibc that is too old for SQLite is named with its remedy, and costs no result', async () => {
  const cli = withHook(`process.dlopen = (_, file) => {
    const message = "/lib64/libc.so.6: version \`GLIBC_2.34' not found (required by " + file + ')'
    throw Object.assign(new Error(message), { code: 'ERR_DLOPEN_FAILED' })
  }`)
  const advice = expect.stringMatching(/lacks GLIBC_2\.34.*node-gyp rebuild.*--no-save/)
  expect((await cli.json('solve', 'sine.model')).value).toMatchObject({ status: 'converged', storeError: advice })
  expect(await cli.run('runs')).toMatchObject({ status: 2, stderr: advice })
})
