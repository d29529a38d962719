/** Writes WebAssembly modules in the binary format of its specification, chapter 5. */
import { memory } from './heap.ts'
import { type Callee, type Code, Int, int, type Kind, Pair, Real, unsigned } from './values.ts'

const TYPES = { int: 0x7f, real: 0x7c, pair: 0x7b }
const CLASSES = { int: Int, real: Real, pair: Pair }
const END = 0x0b
const NO_RESULT = 0x40
/** A loop of up to so many rounds is written out. */
const MAX_UNROLLED = 6
const MAX_KEPT = 400

type Value = Int | Real | Pair
type ValueOf<K> = K extends 'int' ? Int : K extends 'real' ? Real : Pair
type Values<K extends Kind[]> = { [P in keyof K]: ValueOf<K[P]> }

const kindOf = (value: Value): Kind => (value instanceof Int ? 'int' : value instanceof Real ? 'real' : 'pair')

/** The statements of one function. An expression is computed wherever it is used, unless `let` has named it. */
export class Body {
  readonly module: Module
  readonly locals: Kind[]
  readonly statements: Code[] = []

  constructor(module: Module, parameters: Kind[]) {
    this.module = module
    this.locals = [...parameters]
  }

  let<T extends Value>(value: T): T {
    const kind = kindOf(value)
    const local = new CLASSES[kind]([0x20, unsigned(this.locals.push(kind) - 1)]) as T
    this.set(local, value)
    return local
  }

  set<T extends Value>(local: T, value: T): void {
    this.statements.push(value.code, 0x21, (local.code as Code[])[1])
  }

  store(address: Int, value: Value): void {
    this.statements.push(address.storing(value))
  }

  /** Calls a function that has no result. */
  do(callee: Callee, ...args: (Value | number)[]): void {
    this.statements.push(call(callee, args))
  }

  when(condition: Int, then: () => void): void {
    this.statements.push(condition.code, 0x04, NO_RESULT)
    then()
    this.statements.push(END)
  }

  return(value: Value): void {
    this.statements.push(value.code, 0x0f)
  }

  /** Returns 0 from the function unless the condition holds. */
  require(condition: Int): void {
    this.when(condition.not(), () => this.return(int(0)))
  }

  /** From `first` on in steps of either sign, up to but not including `end`. */
  loop(first: Int | number, end: Int | number, step: Int | number, round: (i: Int) => void): void {
    const i = this.let(int(first))
    const last = typeof end === 'number' ? int(end) : this.let(end)
    const goesOn = typeof step === 'number' && step < 0 ? last.isBelow(i) : i.isBelow(last)
    this.when(goesOn, () => {
      this.statements.push(0x03, NO_RESULT)
      round(i)
      this.set(i, i.plus(step))
      this.statements.push(goesOn.code, 0x0d, 0, END)
    })
  }

  /** For the offset of each of `count` items of so many bytes. */
  each(count: number, bytes: number, round: (offset: Int) => void): void {
    if (count > MAX_UNROLLED) return this.loop(0, count * bytes, bytes, round)
    for (let i = 0; i < count; i++) round(int(i * bytes))
  }
}

function call(callee: Callee, args: (Value | number)[]): Code {
  return [args.map((arg) => (typeof arg === 'number' ? int(arg) : arg).code), 0x10, callee]
}

/** What a function returns. Numbers among the arguments are whole ones. */
export function resultOf<K extends Kind>(callee: Callee & { result: K }, ...args: (Value | number)[]): ValueOf<K> {
  return new CLASSES[callee.result](call(callee, args)) as ValueOf<K>
}

export class Module {
  private readonly imports = new Map<unknown, Callee>()
  private readonly functions: { callee: Callee; body: Body }[] = []
  private readonly exports = new Map<string, Callee>()
  private readonly shared = new Map<unknown, Callee>()

  /** A function of JavaScript or of another module. */
  import<R extends Kind | null>(foreign: unknown, parameters: Kind[], result: R): Callee & { result: R } {
    if (!this.imports.has(foreign)) this.imports.set(foreign, { parameters, result, index: NaN })
    return this.imports.get(foreign) as Callee & { result: R }
  }

  define<const K extends Kind[], R extends Kind | null>(
    parameters: K,
    result: R,
    write: (body: Body, ...args: Values<K>) => ValueOf<R> | void,
  ): Callee & { result: R } {
    const body = new Body(this, parameters)
    const args = parameters.map((kind, p) => new CLASSES[kind]([0x20, unsigned(p)]))
    body.statements.push(write(body, ...(args as Values<K>))?.code ?? [])
    const callee = { parameters, result, index: NaN }
    this.functions.push({ callee, body })
    return callee
  }

  /** Defines a function only the first time that its key is asked for. */
  once<T extends Callee>(key: unknown, define: () => T): T {
    if (!this.shared.has(key)) this.shared.set(key, define())
    return this.shared.get(key) as T
  }

  export(callees: Record<string, Callee>): void {
    for (const [name, callee] of Object.entries(callees)) this.exports.set(name, callee)
  }

  instantiate(): WebAssembly.Exports {
    const imported = [...this.imports.values()]
    const all = [...imported, ...this.functions.map(({ callee }) => callee)]
    all.forEach((callee, index) => (callee.index = index))
    const types = (kinds: Kind[]): Code => list(kinds.map((kind) => TYPES[kind]))
    const bodies = this.functions.map(({ callee, body }) =>
      sized([list(body.locals.slice(callee.parameters.length).map((kind) => [1, TYPES[kind]])), body.statements, END]),
    )
    const sections: [id: number, items: Code[]][] = [
      [1, all.map(({ parameters, result }) => [0x60, types(parameters), types(result ? [result] : [])])],
      [2, [[name('m'), name('m'), 2, 0, 0], ...imported.map((each) => [name('f'), name(`${each.index}`), 0, each])]],
      [3, this.functions.map(({ callee }) => callee)],
      [7, [...this.exports].map(([text, callee]) => [name(text), 0, callee])],
      [10, bodies],
    ]
    const code = [0, name('asm').slice(1), 1, 0, 0, 0, sections.map(([id, items]) => [id, sized(list(items))])]
    const module = new WebAssembly.Module(Uint8Array.from(flatten(code, [])))
    const foreign = { ...[...this.imports.keys()] } as unknown as WebAssembly.ModuleImports
    return new WebAssembly.Instance(module, { m: { m: memory() }, f: foreign }).exports
  }
}

function flatten(code: Code, bytes: number[]): number[] {
  if (typeof code === 'number') bytes.push(code)
  else if (!Array.isArray(code)) flatten(unsigned((code as Callee).index), bytes)
  else
    for (let i = 0; i < code.length; i++)
      if (typeof code[i] === 'number') bytes.push(code[i])
      else flatten(code[i], bytes)
  return bytes
}

const list = (items: Code[]): Code[] => [unsigned(items.length), items]
const name = (text: string): Code[] => list([...text].map((letter) => letter.charCodeAt(0)))

function sized(code: Code): Code {
  return list(flatten(code, []))
}

const known = new Map<string, unknown>()
let serials = 0

/** Compiled functions. No two sets have the same serial number, so it can stand for them in the key of another. */
export type Routines<T> = T & { serial: number }

/**
 * Compiles what `write` exports. The key must tell all that the code depends on. Routines hold no state and are kept,
 * so the runs of a sweep share their machine code.
 */
export function routines<T>(key: string, write: (module: Module) => void): Routines<T> {
  if (!known.has(key)) {
    if (known.size === MAX_KEPT) known.clear()
    const module = new Module()
    write(module)
    known.set(key, { ...module.instantiate(), serial: serials++ })
  }
  return known.get(key) as Routines<T>
}
