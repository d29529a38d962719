import { FOLDS, FUNCTIONS } from './functions.ts'
import { withoutBrackets, type Call, type Chain, type Fold, type Node, type Variable } from './syntax/nodes.ts'

/** TeX runs out of groups and of memory long before the model's limits. What lies beyond these becomes dots. */
const DEEPEST = 24
const MOST_NODES = 400
/** A longer list shows its ends. */
const MOST_ENTRIES = 24

const SYMBOLS: Record<string, string> = {
  or: '\\;\\text{or}\\;',
  and: '\\;\\text{and}\\;',
  lt: '<',
  le: '\\le',
  gt: '>',
  ge: '\\ge',
  eq: '=',
  ne: '\\ne',
  add: '+',
  sub: '-',
}
const OPERATOR_NAMES: Record<string, string> = {
  asin: '\\arcsin',
  acos: '\\arccos',
  atan: '\\arctan',
  log: '\\ln',
  log10: '\\log_{10}',
  log2: '\\log_{2}',
  asinh: '\\operatorname{arsinh}',
  acosh: '\\operatorname{arcosh}',
  atanh: '\\operatorname{artanh}',
  lgamma: '\\ln\\Gamma',
}

export function numberToLatex(value: number): string {
  const size = Math.abs(value)
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return String(value)
  const [mantissa, exponent] = value.toExponential().split('e')
  const power = `10^{${Number(exponent)}}`
  return mantissa === '1' ? power : `${mantissa} \\times ${power}`
}

/** Only tall contents get \left and \right, between which a line cannot break. */
export function bracketed(tex: string): string {
  return /\\frac|\\begin|\\sum/.test(tex) ? `\\left(${tex}\\right)` : `(${tex})`
}

/** What the writer needs to know of a model's names. */
export interface Names {
  tex(variable: Variable): string
  /** The name in lower case, if the call is one of a built-in function. */
  builtIn(call: Call): string | undefined
}

/** Writes one statement's expressions. Brackets stand where the user put them, unless a bar or a raise replaces them. */
export class LatexWriter {
  private readonly names: Names
  private nodes = 0
  private depth = 0

  constructor(names: Names) {
    this.names = names
  }

  /** An expression that its surroundings delimit. */
  bare(node: Node): string {
    return this.write(withoutBrackets(node))
  }

  /** `u[i]'` as u′ᵢ. A name that has a subscript of its own keeps it, before a comma. */
  element(array: Variable, index: string, primes: number): string {
    const name = this.names.tex(array)
    const [, stem, own] = /^([^_]*[^_\\])_\{(.*)\}$/.exec(name) ?? []
    const base = stem ?? (/(?<!\\)_/.test(name) ? `{${name}}` : name)
    return `${base}${"'".repeat(Math.min(primes, 3))}_{${own ? `${own},` : ''}${index}}`
  }

  private write(node: Node): string {
    if (++this.nodes > MOST_NODES || this.depth >= DEEPEST) return '\\cdots'
    this.depth++
    const tex = this.byKind(node)
    this.depth--
    return tex
  }

  private byKind(node: Node): string {
    switch (node.kind) {
      case 'number':
        return numberToLatex(node.value)
      case 'variable':
        return this.names.tex(node) + "'".repeat(Math.min(node.primes, 3))
      case 'invalid':
        return '?'
      case 'group':
        return bracketed(this.bare(node))
      case 'neg':
        return `-${this.afterSign(node.operands[0])}`
      case 'not':
        return `\\text{not}\\; ${this.write(node.operands[0])}`
      case 'pow':
        return this.power(...node.operands)
      case 'call':
        return this.call(node)
      case 'element':
        return this.element(node.array, this.bare(node.operands[0]), node.primes)
      case 'bounds':
        return node.operands.map((end) => this.bare(end)).join(', \\ldots, ')
      case 'list':
        return this.list(node.operands)
      case 'fold':
        return this.fold(node)
      case 'product':
        return this.product(node)
      default:
        return this.chain(node)
    }
  }

  private list(entries: Node[]): string {
    const written = (nodes: Node[]): string[] => nodes.map((node) => this.bare(node))
    const isLong = entries.length > MOST_ENTRIES
    const shown = isLong
      ? [...written(entries.slice(0, MOST_ENTRIES / 3)), '\\ldots', ...written(entries.slice(-2))]
      : written(entries)
    return `[${shown.join(',\\, ')}]`
  }

  private fold({ callee, counter, operands: [term, bounds] }: Fold): string {
    const op = FOLDS.get(callee.name.toLowerCase())
    const [count, first, last] = [counter, ...bounds.operands].map((node) => this.bare(node))
    const sign =
      op === 'add'
        ? `\\sum_{${count} = ${first}}^{${last}}`
        : `\\${op ?? 'cdots'}_{${first} \\le ${count} \\le ${last}}`
    const tex = this.bare(term)
    return `${sign} ${/^(?:sum|comparison|and|or|not|neg)$/.test(withoutBrackets(term).kind) ? bracketed(tex) : tex}`
  }

  /** Without brackets, a power or a further factor would seem to belong to a sum's last term. */
  private closed(node: Node): string {
    const tex = this.write(node)
    return (node.kind === 'neg' ? node.operands[0] : node).kind === 'fold' ? bracketed(tex) : tex
  }

  private afterSign(node: Node): string {
    const tex = this.write(node)
    return tex.startsWith('-') ? bracketed(tex) : tex
  }

  private power(base: Node, exponent: Node): string {
    const tex = this.closed(base)
    const isPrimed = (base.kind === 'variable' || base.kind === 'element') && base.primes > 0
    const hasPower = base.kind === 'number' && tex.includes('^')
    return `${isPrimed ? `{${tex}}` : hasPower ? bracketed(tex) : tex}^{${this.bare(exponent)}}`
  }

  private chain({ kind, operands, operators }: Chain): string {
    let tex = this.write(operands[0])
    for (let i = 1; i < operands.length && !tex.endsWith('\\cdots'); i++) {
      tex += ` ${SYMBOLS[operators[i - 1]]} ${kind === 'sum' ? this.afterSign(operands[i]) : this.write(operands[i])}`
    }
    return tex
  }

  /** `a*b/c*d` is (ab over c) d: a divisor takes all factors since the last fraction as its numerator. */
  private product({ operands, operators }: Chain): string {
    const [first] = operands
    const negated = first.kind === 'neg' && first.operands[0].kind !== 'neg' && operators.includes('div')
    const runs: { above: Node[]; below: Node[] }[] = [{ above: [negated ? first.operands[0] : first], below: [] }]
    operators.forEach((operator, i) => {
      const run = runs[runs.length - 1]
      if (operator === 'div') run.below.push(operands[i + 1])
      else if (run.below.length > 0) runs.push({ above: [operands[i + 1]], below: [] })
      else run.above.push(operands[i + 1])
    })
    const side = (nodes: Node[]): string => (nodes.length === 1 ? this.bare(nodes[0]) : this.factors(nodes))
    const tex = multiply(runs, ({ above, below }) =>
      below.length > 0 ? `\\frac{${side(above)}}{${side(below)}}` : this.factors(above),
    )
    return negated ? `-${tex}` : tex
  }

  private factors(nodes: Node[]): string {
    return multiply(nodes, (node) => (node === nodes.at(-1) ? this.write(node) : this.closed(node)))
  }

  private call(node: Call): string {
    const name = this.names.builtIn(node)
    const op = name && FUNCTIONS.get(name)?.op
    const { operands } = node
    if (op === 'if' && operands.length === 3) return this.cases(node)
    const args = operands
      .slice(0, MOST_NODES)
      .map((operand) => this.bare(operand))
      .join(', ')
    if (op === 'sqrt') return `\\sqrt{${args}}`
    if (op === 'abs') return `\\left\\lvert ${args}\\right\\rvert`
    if (op === 'floor') return `\\left\\lfloor ${args}\\right\\rfloor`
    if (op === 'ceil') return `\\left\\lceil ${args}\\right\\rceil`
    return (op ? (OPERATOR_NAMES[op] ?? `\\operatorname{${op}}`) : this.names.tex(node.callee)) + bracketed(args)
  }

  private cases(node: Call): string {
    const rows: string[] = []
    let rest: Node = node
    while (rest.kind === 'call' && rest.operands.length === 3 && this.names.builtIn(rest) === 'if') {
      rows.push(`${this.bare(rest.operands[1])} & \\text{if } ${this.bare(rest.operands[0])}`)
      rest = withoutBrackets(rest.operands[2])
    }
    rows.push(`${this.bare(rest)} & \\text{otherwise}`)
    const tex = `\\begin{cases} ${rows.join(' \\\\ ')} \\end{cases}`
    // Without a closing bracket, what follows would seem to belong to the conditions.
    return this.depth > 1 ? bracketed(tex) : tex
  }
}

/** Factors side by side, with a dot wherever that could be misread: before a number, or after a word. */
function multiply<Factor>(factors: Factor[], write: (factor: Factor) => string): string {
  let previous = write(factors[0])
  let tex = previous
  for (let i = 1; i < factors.length && previous !== '\\cdots'; i++) {
    const written = write(factors[i])
    const next = written.startsWith('-') ? bracketed(written) : written
    const needsDot = /^(?:\d|\\frac)/.test(next) || /^-?\\mathrm|\\times/.test(previous)
    tex += (needsDot ? ' \\cdot ' : '\\,') + next
    previous = next
  }
  return tex
}
