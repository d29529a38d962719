// better-sqlite3 ships binaries, and its manifest says that nothing is to be built. npm 10.9 and 11.6 go by the lock
// file instead, where they do not record that, and so call for a compiler. This puts it back after every install.
// It is JavaScript because it runs before the packaged Node is linked.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const file = new URL('../package-lock.json', import.meta.url)
const lock = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : null
const entry = lock?.packages['node_modules/better-sqlite3']

if (entry && entry.gypfile !== false) {
  entry.gypfile = false
  writeFileSync(file, `${JSON.stringify(lock, null, 2)}\n`)
}
