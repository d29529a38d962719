import type { DiagnosticCode } from '../../src/solver/types.ts'
import { drawCase } from './draw.ts'
import { drawPeriod, isTimed, modelText } from './hard/text.ts'
import { Random } from './random.ts'
import { familyOf, type Suite } from './suites.ts'
import { computeTruth, type Truth } from './truth.ts'

/** What a seed of any suite asks of the solver, and how to find the answers without it. */
export interface Trial {
  seed: number
  family: string
  text: string
  rtol: number
  /** The kind of goal, for grouping. */
  goal: string
  periods: number
  mayReport?: DiagnosticCode[]
  /** One for each goal. */
  truths: () => Truth[]
  /** What the truths depend on, besides the text and the reference's code. */
  source: unknown
}

function drawHard(seed: number): Trial {
  const random = new Random(seed)
  const family = familyOf(seed, 'hard')
  const rtol = random.logBetween(1e-8, 1e-2)
  const posed = family.draw(random)
  const { periods, goals, mayReport = [] } = posed
  const period = drawPeriod(random, periods)
  const text = modelText(`${family.name} ${seed}`, posed, period)
  const truths = (): Truth[] =>
    posed.truths().map(({ value, uncertainty }, i) => {
      const unit = isTimed(goals[i]) ? period : 1
      return { value: value * unit, uncertainty: uncertainty * unit }
    })
  const kind = goals[0].replace(/\(.*\)/, '').replace(/over (?!last).*/, 'over a stretch')
  const goal = goals.length > 1 ? 'several' : kind
  return { seed, family: family.name, text, rtol, goal, periods, mayReport, truths, source: [family, posed] }
}

export function drawTrial(seed: number, suite: Suite): Trial {
  if (suite === 'hard') return drawHard(seed)
  const drawn = drawCase(seed, suite)
  const { family, text, rtol, goal, problem } = drawn
  const truths = (): Truth[] => [computeTruth(drawn)]
  return { seed, family, text, rtol, goal: goal.kind, periods: problem.periods, truths, source: problem }
}
