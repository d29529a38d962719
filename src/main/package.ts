import { join } from 'node:path'
import manifest from '../../package.json' with { type: 'json' }

export const VERSION = manifest.version

/** A path in the installed package. src/main and out/main lie equally deep in it. */
export function packagePath(...parts: string[]): string {
  return join(import.meta.dirname, '..', '..', ...parts)
}
