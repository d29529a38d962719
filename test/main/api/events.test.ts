import { expect, test, vi } from 'vitest'
import { Pages } from '../../../src/main/api/events.ts'

const command = { type: 'open-model', fileName: 'a', modelText: '' }

test('a command waits for the first page, and only that one gets it', () => {
  const pages = new Pages()
  const [first, second] = [vi.fn(), vi.fn()]
  pages.send(command)
  pages.join(first)
  pages.join(second)
  expect(first.mock.calls).toEqual([[command]])
  expect(second).not.toHaveBeenCalled()
})

test('a command goes to the newest page that is still open', () => {
  const pages = new Pages()
  const [oldest, newer, closed] = [vi.fn(), vi.fn(), vi.fn()]
  pages.join(oldest)
  pages.join(newer)
  pages.join(closed)()
  pages.send(command)
  expect([oldest, newer, closed].map((page) => page.mock.calls.length)).toEqual([0, 1, 0])
})
