import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()

// Each format is a chunk of its own, which the bundler can break while its source works.
test('the built command line writes a report in every format', { timeout: 60_000 }, async () => {
  const cli = terminal(folder())
  const { value: run } = await cli.json('solve', 'sine.model', '--name', 'Gains')
  const report = async (ending) => {
    const { status, stderr } = await cli.run('report', run.id, '--out', `run.${ending}`)
    expect([ending, status, stderr]).toEqual([ending, 0, ''])
    return readFileSync(join(cli.folder, `run.${ending}`))
  }
  expect(strFromU8(unzipSync(await report('zip'))['report.tex'])).toMatch(/Gains[^]*\\end\{document\}/)
  expect(String(await report('pdf'))).toMatch(/^%PDF-[^]*%%EOF\s*$/)
  expect(String(await report('html'))).toMatch(/<title>Gains<\/title>[^]*<svg/)
  for (const ending of ['csv', 'json']) expect(String(await report(ending))).toContain(String(run.result))
})
