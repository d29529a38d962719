/** Which build of SUNDIALS the peers use. Debian 12 ships one that was compiled without optimisation. */
import { readdirSync } from 'node:fs'
import { resolve } from 'node:path'

export const SUNDIALS_PREFIX = process.env.SUNDIALS_PREFIX ? resolve(process.env.SUNDIALS_PREFIX) : null

export const SUNDIALS_NOTE = SUNDIALS_PREFIX
  ? `CVODE is from ${SUNDIALS_PREFIX}.`
  : 'CVODE is the system’s, which may be unoptimised and flatter us. SUNDIALS_PREFIX names another: see docs/performance.md.'

/** For g++. */
export function sundialsFlags(): string[] {
  const libraries = ['-lsundials_cvode', '-lsundials_nvecserial']
  if (!SUNDIALS_PREFIX) return libraries
  const folder = `${SUNDIALS_PREFIX}/lib`
  const core = readdirSync(folder).some((name) => name.startsWith('libsundials_core.')) ? ['-lsundials_core'] : []
  return [`-I${SUNDIALS_PREFIX}/include`, `-L${folder}`, `-Wl,-rpath,${folder}`, ...libraries, ...core]
}
