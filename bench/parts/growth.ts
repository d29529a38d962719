import { join } from 'node:path'
import type { SolveOptions } from '../../src/solver/types.ts'
import { weighNode } from '../child.ts'
import { RESONANCE, textOf } from '../examples.ts'
import { duration, figure, table } from '../markdown.ts'
import { diffusionChain, longText, slowCascade, staircase } from '../models.ts'
import type { Section } from '../verdicts.ts'

type Sized = (size: number) => [text: string, options: SolveOptions]

const SIZES: [what: string, usual: number, job: Sized][] = [
  ['Fast states', 20, (size) => [diffusionChain(size), {}]],
  ['Slow states', 5, (size) => [slowCascade(size), {}]],
  ['Switches a period', 10, (size) => [staircase(size), {}]],
  ['Named expressions', 50, (size) => [longText(size), {}]],
  ['Periods, skipped', 600_000, (size) => [textOf(RESONANCE), { set: { eps: 0.6 / size } }]],
  ['Periods, resolved', 6000, (size) => [textOf(RESONANCE), { set: { eps: 0.6 / size }, method: 'resolved' }]],
]

function weigh(job: ReturnType<Sized>): { seconds: number; megabytes: number } {
  const { stdout, megabytes } = weighNode([join(import.meta.dirname, 'growth-child.ts')], JSON.stringify(job))
  return { seconds: Number(stdout), megabytes }
}

export function growth(): Section {
  const rows = SIZES.map(([what, usual, job]) => {
    const [small, large] = [usual, 10 * usual].map((size) => weigh(job(size)))
    return [
      what,
      `${usual.toLocaleString('en')} → ${(10 * usual).toLocaleString('en')}`,
      `${duration(small.seconds)} → ${duration(large.seconds)}`,
      `${figure(large.seconds / small.seconds)}×`,
      `${figure(small.megabytes)} → ${figure(large.megabytes)} MB`,
    ]
  })
  return {
    blocks: [
      '## Ten times the size',
      table(['', 'size', 'time', 'growth', 'peak memory'], rows),
      'At `rtol` 1e-5. Memory is that of a whole Node process that repeats the solve for a second.',
    ],
  }
}
