import { availableParallelism } from 'node:os'
import { afterEach, expect, test, vi } from 'vitest'
import { defaultThreads, workerLimits } from '../../../src/main/jobs/workers.ts'

const allow = (megabytes) => vi.spyOn(process, 'constrainedMemory').mockReturnValue(megabytes * 2 ** 20)
const heap = (threads) => workerLimits(threads).maxOldGenerationSizeMb

afterEach(() => void vi.restoreAllMocks())

test('the workers of a job fit into its memory together', () => {
  allow(1024)
  expect([heap(1), heap(4)]).toEqual([512, 128])
  allow(300)
  expect(defaultThreads()).toBe(1)
})

// Node gives either where there is no limit.
test.each([0, 2 ** 44])('an allowance of %d MB limits nothing', (megabytes) => {
  allow(megabytes)
  expect([heap(64), defaultThreads()]).toEqual([heap(1), availableParallelism()])
})
