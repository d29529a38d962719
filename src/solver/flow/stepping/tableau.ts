import type { Vector } from '../../algebra/vector.ts'
import { interiorRoots, lagrange, lagrangeSlopes, legendre } from './polynomials.ts'

/** An implicit Runge–Kutta scheme: X_i = x + h·Σ a_ij·g(t + c_j·h, X_j), and x⁺ = x + Σ d_i·(X_i − x). */
export interface Tableau {
  stages: number
  order: number
  /** c */
  nodes: number[]
  /** b */
  weights: Vector
  /** a, by rows. */
  matrix: Vector
  /** d. Unlike x + h·Σ b_i·g_i, this update does not amplify errors in stiff components. */
  update: Vector
}

/**
 * The scheme of a polynomial degree: continuous Galerkin with Gauss quadrature, or, for stiff equations,
 * discontinuous Galerkin with Radau quadrature, which damps what it cannot resolve.
 */
export function schemeOf(degree: number, stiff: boolean): Tableau {
  if (stiff) return remembered(`radau ${degree}`, () => radau(degree + 1))
  return remembered(`gauss ${degree}`, () => (degree === 1 ? linearGalerkin() : gauss(degree)))
}

/** Lobatto IIIC: damps like Radau, and has both ends among its nodes. The estimator's scheme. */
export function lobatto(stages: number): Tableau {
  return remembered(`lobatto ${stages}`, () => {
    const nodes = [0, ...interiorRoots((x) => legendre(stages, x) - legendre(stages - 2, x)), 1]
    const weights = integrals(nodes, 1)
    const later = nodes.slice(1)
    const atZero = lagrange(later, 0)
    const row = (c: number): number[] => [weights[0], ...integrals(later, c).map((a, j) => a - weights[0] * atZero[j])]
    return assemble(nodes, weights, nodes.flatMap(row), 2 * stages - 2)
  })
}

export function trapezoidal(): Tableau {
  return remembered('trapezoidal', () => collocation([0, 1], 2))
}

/** The weights of the X_i − x in the step's polynomial at the fraction τ of the step. */
export function valueWeights({ nodes }: Tableau, fraction: number): number[] {
  return lagrange([0, ...nodes], fraction).slice(1)
}

/** The same for the polynomial's derivative with respect to τ. */
export function slopeWeights({ nodes }: Tableau, fraction: number): number[] {
  return lagrangeSlopes([0, ...nodes], fraction).slice(1)
}

const tableaus = new Map<string, Tableau>()

function remembered(name: string, make: () => Tableau): Tableau {
  if (!tableaus.has(name)) tableaus.set(name, make())
  return tableaus.get(name)!
}

/** Lautsch and Richter's scheme: linear trial functions, constant test functions, two-point Gauss quadrature. */
function linearGalerkin(): Tableau {
  const nodes = gaussNodes(2)
  const matrix = nodes.flatMap((c) => [c / 2, c / 2])
  return assemble(nodes, [0.5, 0.5], matrix, 2)
}

function gauss(stages: number): Tableau {
  return collocation(gaussNodes(stages), 2 * stages)
}

function radau(stages: number): Tableau {
  return collocation([...interiorRoots((x) => legendre(stages, x) - legendre(stages - 1, x)), 1], 2 * stages - 1)
}

function collocation(nodes: number[], order: number): Tableau {
  const matrix = nodes.flatMap((c) => integrals(nodes, c))
  return assemble(nodes, integrals(nodes, 1), matrix, order)
}

function assemble(nodes: number[], weights: number[], matrix: number[], order: number): Tableau {
  const update = nodes.at(-1) === 1 ? nodes.map((c) => Number(c === 1)) : lagrange([0, ...nodes], 1).slice(1)
  const [b, a, d] = [weights, matrix, update].map((values) => Float64Array.from(values))
  return { stages: nodes.length, order, nodes, weights: b, matrix: a, update: d }
}

function gaussNodes(count: number): number[] {
  return interiorRoots((x) => legendre(count, x))
}

/** Seven Gauss points integrate every basis polynomial in use exactly. */
const EXACT_POINTS = 7
let exactRule: [node: number, weight: number][] | undefined

/** ∫₀ᵉⁿᵈ of each Lagrange basis polynomial on `nodes`. */
function integrals(nodes: number[], end: number): number[] {
  exactRule ??= gaussNodes(EXACT_POINTS).map((x) => [
    x,
    (4 * x * (1 - x)) / (EXACT_POINTS * legendre(EXACT_POINTS - 1, x)) ** 2,
  ])
  const sums = nodes.map(() => 0)
  for (const [x, weight] of exactRule) lagrange(nodes, x * end).forEach((value, j) => (sums[j] += end * weight * value))
  return sums
}
