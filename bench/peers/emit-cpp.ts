/** Writes a model as `models.hpp` has its own, with an exact Jacobian and the arguments of its switches. */
import { isMode, type Node, reachable } from '../../src/solver/compile/graph.ts'
import type { Example } from '../examples.ts'
import { type Equations, equationsOf } from './equations.ts'
import { type Dialect, formulasOf, literal } from './formulas.ts'

function dialectOf({ placeOf, timed, located }: Equations): Dialect {
  return {
    given(node) {
      if (node.op === 'time') return 't'
      if (node.op !== 'mode') return `x[${placeOf(node)}]`
      if (timed.has(node)) return `timed[${[...timed.keys()].indexOf(node)}][piece]`
      return located.includes(node) ? `modes[${located.indexOf(node)}]` : null
    },
    choice: (condition, then, otherwise) => `(${condition} ? ${then} : ${otherwise})`,
    power: (base, exponent) => `pow(${base}, ${exponent})`,
  }
}

function assignments(targets: [target: string, value: Node][], dialect: Dialect): string {
  const { named, values } = formulasOf(
    targets.map(([, value]) => value),
    dialect,
  )
  return [
    ...named.map(([name, formula]) => `const double ${name} = ${formula};`),
    ...targets.map(([target], i) => `${target} = ${values[i]};`),
  ].join('\n    ')
}

/** The switches in `located` are held between their roots; any other is decided where it stands. */
function struct(name: string, equations: Equations, stiff: boolean): string {
  const { period, horizon, nodes, start, rates, goal, timed, located } = equations
  const dialect = dialectOf(equations)
  const list = (values: number[]): string => `{${values.map(literal).join(', ')}}`
  const into = (array: string, values: Node[]): string =>
    assignments(
      values.map((value, i) => [`${array}[${i}]`, value]),
      dialect,
    )
  const entries = rates.flatMap((rate, i) =>
    Array.from(equations.gradient(rate), ([j, slope]): [string, Node] => [`rows[${i}][${j}]`, slope]),
  )
  const read = reachable(rates, (node) => timed.has(node))
  const swings = read.some(({ op }) => op === 'time')
  const switched = read.some((node) => isMode(node) && !timed.has(node))
  const gaps = located.map((mode) => mode.args[0].args[0])
  return `struct ${name} : Model<0, ${start.length}> {
  static constexpr double period = ${literal(period)}, horizon = ${literal(horizon)};
  static constexpr std::array<double, ${nodes.length}> nodes${list(nodes.map((node) => node / period))};
  static constexpr double timed[][${nodes.length - 1}] = {${[...timed.values(), []].map(list).join(', ')}};
  static constexpr double longestStep = ${swings && switched ? 'period / 8' : 'INFINITY'};
  static constexpr bool stiff = ${stiff}, hasJacobian = true;
  static constexpr int switches = ${located.length};
  static inline std::array<bool, switches> modes;
  static State start() { return ${list(start)}; }
  static double goal(const double *x) {
    ${assignments([['const double value', goal]], dialect)}
    return value;
  }
  static void rates(int piece, double t, const double *__restrict x, double *__restrict dx) {
    ${into('dx', rates)}
  }
  static void gaps(int piece, double t, const double *x, double *gap) {
    ${into('gap', gaps)}
  }
  static Jacobian jacobian(int piece, double t, const double *x) {
    Jacobian rows{};
    ${assignments(entries, dialect)}
    return rows;
  }
};
`
}

/** `Plain` steps across the switches on the states, and `Located` is for a peer that finds their roots. */
export function emitCpp(example: Example): string {
  const equations = equationsOf(example)
  const stiff = example.stiff ?? false
  const located = equations.located.length > 0 ? struct('Located', equations, stiff) : 'using Located = Plain;\n'
  return struct('Plain', { ...equations, located: [] }, stiff) + located
}
