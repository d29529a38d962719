import type { CheckReport, Diagnostic } from '../types.ts'

/** The report of a check that has found nothing more. */
export function blankReport(status: CheckReport['status'], diagnostics: Diagnostic[] = []): CheckReport {
  return {
    status,
    diagnostics,
    model: null,
    parameters: {},
    goals: [],
    orbit: null,
    multipliers: [],
    separation: null,
    timeScales: null,
    skipping: null,
    division: null,
  }
}
