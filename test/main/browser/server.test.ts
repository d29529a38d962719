import { once } from 'node:events'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { openBackend } from '../../../src/main/api/backend.ts'
import { openBrowserDoor } from '../../../src/main/browser/server.ts'
import { listen, scratchFolders } from '../doors.ts'

const folder = scratchFolders()
let backend, door, port, token, cookie

beforeAll(async () => {
  backend = openBackend(join(folder(), 'archive.sqlite'), 'browser')
  door = await openBrowserDoor(backend.fetch, 0)
  const address = new URL(door.address)
  port = address.port
  token = address.searchParams.get('token')
  cookie = `twoscale-${port}=${token}`
})

afterAll(async () => {
  await door.close()
  await backend.close()
})

/** Unlike fetch, this sends the path and the Host header as they are given. */
async function send(path, headers = {}, method = 'GET', chunks = []) {
  const call = request({ host: '127.0.0.1', port, path, headers, method, agent: false })
  for (const chunk of chunks) call.write(chunk)
  const [response] = await once(call.end(), 'response')
  call.on('error', () => {})
  return { status: response.statusCode, headers: response.headers, body: await text(response) }
}

test('the address is on the loopback interface, with a token of its own', async () => {
  expect(door.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/)
  const other = await openBrowserDoor(backend.fetch, 0)
  await other.close()
  expect(other.address).not.toContain(token)
})

describe.each(['/', '/index.html', '/api/about', '/api/events', '/missing'])('the gate before %s', (path) => {
  test('wants the token', async () => {
    const wrong = token.replace(/.$/, 'x')
    for (const [query, headers] of [
      ['', {}],
      ['?token=', {}],
      [`?token=${wrong}`, {}],
      [`?token=${token}0`, {}],
      ['', { cookie: `twoscale-${port}=${wrong}` }],
      ['', { cookie: `twoscale-1=${token}` }],
    ]) {
      const response = await send(path + query, headers)
      expect(response.status).toBe(401)
      expect(JSON.stringify(response)).not.toContain(token)
    }
  })

  test('wants its own Host, even with the token', async () => {
    for (const host of [`example.test:${port}`, '127.0.0.1', '127.0.0.1:1', `127.0.0.1.example.test:${port}`])
      expect((await send(path, { host, cookie })).status).toBe(403)
  })

  test('wants its own Origin, even with the token', async () => {
    for (const origin of ['http://example.test', 'null', '', 'http://127.0.0.1:1', `https://127.0.0.1:${port}`])
      expect((await send(path, { origin, cookie })).status).toBe(403)
  })
})

test('a refused request changes nothing and gets no CORS header', async () => {
  const headers = { cookie, origin: 'http://example.test', 'content-type': 'application/json' }
  const responses = [
    await send('/api/settings/draft', headers, 'OPTIONS'),
    await send('/api/settings/draft', headers, 'PUT', ['{"value":1}']),
    await send('/api/settings/draft', { cookie }),
  ]
  expect(responses.map(({ status }) => status)).toEqual([403, 403, 200])
  expect(responses[2].body).toBe('{"value":null}')
  expect(JSON.stringify(responses)).not.toContain('access-control')
})

test('the token moves from the address into a strict cookie', async () => {
  const typed = await send(`/?token=${token}`, { 'sec-fetch-site': 'none' })
  expect(typed).toMatchObject({ status: 303, headers: { location: '/' } })
  const linked = await send(`/?token=${token}`, { 'sec-fetch-site': 'cross-site' })
  expect(linked.status).toBe(200)
  for (const { headers } of [typed, linked])
    expect(headers['set-cookie']).toEqual([`${cookie}; Path=/; HttpOnly; SameSite=Strict`])
})

test.each(['127.0.0.1', 'localhost'])('the page at %s gets through with the cookie', async (name) => {
  const host = `${name}:${port}`
  const { status, headers, body } = await send('/', { host, origin: `http://${host}`, cookie })
  expect(status).toBe(200)
  expect(headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/)
  const script = await send(/<script[^>]* src="\.?(.*?)"/.exec(body)[1], { cookie })
  expect(script.headers['content-type']).toMatch(/^text\/javascript/)
})

test.each([
  '/../../package.json',
  '/%2e%2e/%2e%2e/package.json',
  '/..%2f..%2fpackage.json',
  '/assets/..%5c..%5c..%5cpackage.json',
  '/../main/cli.js',
  `/${encodeURI(join(process.cwd(), 'package.json'))}`,
  '/index.html%00',
  '/assets',
])('%s is none of the app’s files', async (path) => {
  // Node's adapter refuses some of these spellings before they reach a route.
  expect((await send(path, { cookie })).status).toBeOneOf([400, 404])
})

test('a body that does not tell its size is read up to the limit', async () => {
  const put = (chunks) => send('/api/settings/size', { cookie, 'content-type': 'application/json' }, 'PUT', chunks)
  expect((await put(['{"value":', '7}'])).status).toBe(200)
  expect((await put(['{"value":"', 'x'.repeat(8 * 2 ** 20), '"}'])).status).toBe(413)
  expect((await send('/api/settings/size', { cookie })).body).toBe('{"value":7}')
})

test('events arrive as they happen, and a closed page stops listening', async () => {
  const events = listen(await fetch(`http://127.0.0.1:${port}/api/events`, { headers: { cookie } }))
  await events.next('connected')
  backend.pages.send({ type: 'menu', command: 'solve' })
  expect(await events.next('menu')).toEqual({ type: 'menu', command: 'solve' })
  await events.close()
  await vi.waitFor(() => expect(backend.pages.count).toBe(0), 30_000)
})
