import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { MIGRATIONS } from '../../../src/main/archive/schema.ts'
import { studyIdOf } from '../../../src/main/jobs/plan.ts'
import { planOfStudy } from '../../../src/main/jobs/sweep.ts'
import { contentsOf } from './contents.ts'
import { tempArchive, tempPath } from './helpers.ts'

// Records may gain fields in later versions, and may never lose or change one.
describe.each(MIGRATIONS.map((_, index) => index + 1))('an archive of format %i', (format) => {
  const fixture = (ending) => join(import.meta.dirname, 'fixtures', `format-${format}.${ending}.gz`)
  const expected = JSON.parse(gunzipSync(readFileSync(fixture('json'))).toString())

  test('opens whole', () => {
    const path = tempPath()
    writeFileSync(path, gunzipSync(readFileSync(fixture('sqlite'))))
    const archive = tempArchive(path)
    expect(contentsOf(archive)).toMatchObject(expected)
    expect(archive.getSetting('fixture')).toEqual({ kept: true })
  })

  test('imports whole, and its sweep would find it again', async () => {
    const archive = tempArchive()
    await archive.importFiles([fixture('sqlite')])
    expect(contentsOf(archive)).toMatchObject(expected)
    const { id, ...plan } = planOfStudy(archive.getStudy(expected.studies[0].id))
    expect(studyIdOf(plan)).toBe(id)
  })
})
