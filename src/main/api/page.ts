import { existsSync, readdirSync, statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join, sep } from 'node:path'
import type { Handler, MiddlewareHandler } from 'hono'
import { secureHeaders } from 'hono/secure-headers'
import { getMimeType } from 'hono/utils/mime'

const SELF = "'self'"
const NONE = "'none'"

export const pageHeaders: MiddlewareHandler = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: [NONE],
    scriptSrc: [SELF],
    workerSrc: [SELF],
    connectSrc: [SELF],
    // The editor and the typesetter write their styles into the page.
    styleSrc: [SELF, "'unsafe-inline'"],
    imgSrc: [SELF, 'data:', 'blob:'],
    fontSrc: [SELF, 'data:'],
    baseUri: [NONE],
    formAction: [NONE],
    frameAncestors: [NONE],
  },
  strictTransportSecurity: false,
  xFrameOptions: 'DENY',
})

/** By address. A request only ever selects from this list, so no spelling of a path can leave the folder. */
function listFiles(folder: string): Map<string, string> {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []
  const files = names.filter((name) => statSync(join(folder, name)).isFile())
  return new Map(files.map((name) => [`/${name.replaceAll(sep, '/')}`, join(folder, name)]))
}

/** Serves the built renderer. */
export function servePage(folder: string): Handler {
  let files = listFiles(folder)
  return async (c) => {
    const isIndex = c.req.path === '/'
    // A rebuild gives the assets new names, which the next load of the page will ask for.
    if (isIndex) files = listFiles(folder)
    const file = files.get(isIndex ? '/index.html' : c.req.path)
    if (!file) return c.notFound()
    return c.body(await readFile(file), 200, {
      'Content-Type': getMimeType(file) ?? 'application/octet-stream',
      // The name of an asset holds the hash of its content.
      'Cache-Control': c.req.path.startsWith('/assets/') ? 'private, max-age=31536000, immutable' : 'no-store',
    })
  }
}
