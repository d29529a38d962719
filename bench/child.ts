import { spawnSync } from 'node:child_process'

const REPORT_PEAK = `process.on('exit', () => console.error('peak kB', process.resourceUsage().maxRSS))`

/** Runs Node, which must succeed. */
export function runNode(args: string[], input?: string): { stdout: string; stderr: string } {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', input })
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with status ${status}. ${stderr}`)
  return { stdout, stderr }
}

/** The same, with the peak of the process's resident memory. */
export function weighNode(args: string[], input?: string): { stdout: string; megabytes: number } {
  const { stdout, stderr } = runNode(['--import', `data:text/javascript,${REPORT_PEAK}`, ...args], input)
  const peaks = [...stderr.matchAll(/peak kB (\d+)/g)].map(([, kilobytes]) => Number(kilobytes))
  return { stdout, megabytes: (peaks.length > 0 ? Math.max(...peaks) * 1024 : NaN) / 1e6 }
}
