import { timingSafeEqual } from 'node:crypto'
import type { Context, MiddlewareHandler } from 'hono'
import { getCookie, setCookie } from 'hono/cookie'

export interface GateSettings {
  port: number
  token: string
}

/**
 * The one check before every route. `Host` stops DNS rebinding, `Origin` stops other pages in the same
 * browser, and the token stops other users of the same machine.
 */
export function gate({ port, token }: GateSettings): MiddlewareHandler {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host)
  // Browsers share cookies between ports, so two servers need two names.
  const cookie = `twoscale-${port}`

  return async (c, next) => {
    const { host, origin } = c.req.header()
    if (!hosts.includes(host))
      return c.text(`Twoscale answers only at ${hosts[0]}. An SSH tunnel must use port ${port} at both ends.\n`, 403)
    if (origin !== undefined && origin !== `http://${host}`) return c.text('Twoscale answers only its own page.\n', 403)

    const inAddress = matches(c.req.query('token'), token)
    if (!inAddress && !matches(getCookie(c, cookie), token))
      return c.text('Open the whole address that Twoscale printed when it started, with its token.\n', 401)

    if (inAddress && wasOpenedByUser(c)) c.res = c.redirect('/', 303)
    else await next()
    if (inAddress) setCookie(c, cookie, token, { httpOnly: true, sameSite: 'Strict', path: '/' })
  }
}

/**
 * Such a visit is redirected, which takes the token out of the address bar. After a link from another site
 * a browser would withhold the strict cookie from the redirect, and a script may keep no cookies at all.
 */
function wasOpenedByUser(c: Context): boolean {
  return c.req.path === '/' && c.req.header('sec-fetch-site') === 'none'
}

function matches(given: string | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(token)]
  return a.length === b.length && timingSafeEqual(a, b)
}
