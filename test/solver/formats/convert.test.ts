import fc from 'fast-check'
import { expect, test } from 'vitest'
import { convert } from '../../../src/solver/index.ts'
import { readModel } from '../../../src/solver/model/index.ts'
import { DOSING_SBML, parameters, SAMPLES, sbml } from './samples.ts'
import { converted, expectRefusal, math } from './support.ts'

/** `FUZZ_RUNS=100000 FUZZ_SEED=2` makes a long campaign of these. */
const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) }
const timeout = 120_000 + 100 * settings.numRuns

test.each(Object.entries(SAMPLES))('%s reads alike with a byte-order mark and any line end', async (fileName, file) => {
  const plain = await convert(file, { fileName })
  expect(plain.text).toMatch(/# guessed$/m)
  expect(plain.diagnostics).toContainEqual({
    severity: 'warning',
    code: 'converted',
    message: expect.stringContaining('goal is guessed'),
  })
  for (const end of ['\r\n', '\r'])
    expect(await convert(`\uFEFF${file.replaceAll('\n', end)}`, { fileName: `folder/${fileName}` })).toEqual(plain)
})

test('a call that cannot be used is answered, not thrown', async () => {
  await expectRefusal(null, 'a.ode', 'invalid-option', undefined, 'as text')
  await expectRefusal("x'=1", 'a.txt', 'invalid-option', undefined, '.cellml')
  await expectRefusal(' \n', 'a.mmt', 'invalid-model', 1, 'empty')
  await expectRefusal('\n<html/>', 'a.xml', 'unsupported', 2, '<html>')
  await expectRefusal('<sbml>\n<model></sbml>', 'a.xml', 'syntax', 2, 'not well-formed')
  expect((await convert(DOSING_SBML)).text).toContain('Converted from SBML level 3')
})

test('entities are not expanded', async () => {
  const declared = `<?xml version="1.0"?>\n<!DOCTYPE sbml [<!ENTITY k SYSTEM "k.txt">]>\n${DOSING_SBML}`
  await expectRefusal(declared, 'a.xml', 'unsupported', 2, 'DOCTYPE')
  await expectRefusal(DOSING_SBML.replace('0.1', '&k;'), 'a.xml', 'unsupported', 4, '&k;')
})

test('size and nesting have limits', async () => {
  await expectRefusal(' '.repeat(20_000_001), 'a.xml', 'too-large', undefined, '20000000 characters')
  for (const depth of [1001, 100_000]) {
    const { diagnostics } = await convert('<a>'.repeat(depth) + '</a>'.repeat(depth), { fileName: 'a.xml' })
    expect(diagnostics).toMatchObject([{ code: 'too-large' }])
  }
  const { value } = await converted(`x'=1${'+1'.repeat(9999)}`, 'a.ode')
  expect(value("x'")).toBe(10_000)
})

test('names and notes stay text', async () => {
  const words = 'a&#10;param k = 7&#x2028;param k = 8&#x85;&#x202E; # b'
  const file = sbml(
    { Parameters: `<parameter id="k" value="1" name="${words}" units="${words}"/>` },
    { model: `name="= ${words}"` },
  )
  const { text, value } = await converted(file, 'a\nparam k = 9.xml')
  expect(value('k')).toBe(1)
  expect(readModel(text).model.title).toBe('a param k = 7 param k = 8 no.  b')
  expect(text).not.toMatch(/[^\n -~]/)
})

const WORDS =
  'state when to over last for in inf sum erf by at goal title param jump slow fast d dt dx e E if mod exp Exp'
const NAMES = [
  ...WORDS.split(' '),
  ...'t pi and or not period horizon start Period Start Reference AND Not t_ _ x'.split(' '),
]
const OPERATORS = [
  ['plus', (a, b) => a + b],
  ['minus', (a, b) => a - b],
  ['times', (a, b) => a * b],
  ['divide', (a, b) => a / b],
  ['max', Math.max],
  ['lt', (a, b) => Number(a < b)],
  ['and', (a, b) => Number(a !== 0 && b !== 0)],
  ['or', (a, b) => Number(a !== 0 || b !== 0)],
]
const UNARY = [
  [(x) => ['minus', x], (x) => -x],
  [(x) => ['not', x], (x) => Number(x === 0)],
  [(x) => ['power', x, 2], (x) => x * x],
  [(x) => ['power', -1, ['floor', x]], (x) => (-1) ** Math.floor(x)],
]

/** MathML with its value, computed apart from the readers. */
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 7, depthSize: 'xlarge' },
    fc.oneof(
      fc.nat(NAMES.length - 1).map((i) => ({ term: NAMES[i], value: i + 1 })),
      fc.constantFrom(0, -2, 0.5, 1e-7).map((value) => ({ term: value, value })),
    ),
    fc.tuple(fc.constantFrom(...OPERATORS), tie('formula'), tie('formula')).map(([[name, apply], a, b]) => ({
      term: [name, a.term, b.term],
      value: Number.isFinite(a.value + b.value) ? apply(a.value, b.value) : NaN,
    })),
    fc.tuple(fc.constantFrom(...UNARY), tie('formula')).map(([[write, apply], x]) => ({
      term: write(x.term),
      value: Number.isFinite(x.value) ? apply(x.value) : NaN,
    })),
  ),
}))

test('a formula keeps its value, whatever its names are and wherever its lines break', { timeout }, async () => {
  const values = parameters(Object.fromEntries(NAMES.map((name, i) => [name, i + 1])))
  const property = fc.asyncProperty(formula, async ({ term, value }) => {
    fc.pre(Number.isFinite(value))
    const Rules = `<assignmentRule variable="y">${math(term)}</assignmentRule>`
    const model = await converted(sbml({ Parameters: `${values}<parameter id="y"/>`, Rules }), 'a.xml')
    expect(Math.abs(model.value('y') - value)).toBeLessThanOrEqual(1e-13 * Math.abs(value))
  })
  await fc.assert(property, settings)
})

const PIECES = /<[^<>]*>|\w+|\s|./gs
const EXTRA = [
  ...'\n\\#%@!"\'()[]{}=,;:-',
  '..',
  '"""',
  '1e999',
  'constructor',
  '__proto__',
  'global 1 ',
  'in ',
  '<apply>',
]

test.each(Object.entries(SAMPLES))(
  'a damaged %s gives a sound model or a clear error',
  { timeout },
  async (fileName, file) => {
    // Within tags the damage goes to the attributes, so that most files stay well-formed.
    const divisions = [
      file.match(PIECES),
      file.split(/(?<=")([^"<>=]*)(?=")/),
      file.split(/(<ci>.*?<\/ci>|<cn>.*?<\/cn>|<\w+\/>|\n)/),
    ]
    const edit = fc.tuple(fc.nat(), fc.nat(), fc.constantFrom('drop', 'copy', 'swap', 'swap', 'add'))
    const property = fc.asyncProperty(
      fc.constantFrom(...divisions),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (whole, edits) => {
        const pieces = [...whole]
        for (const [here, there, kind] of edits) {
          const [at, other] = [here % pieces.length, whole[(there - (there % 2) + (here % 2)) % whole.length]]
          pieces[at] = {
            drop: '',
            copy: pieces[at] + other,
            swap: other,
            add: pieces[at] + EXTRA[there % EXTRA.length],
          }[kind]
        }
        const { text, diagnostics } = await convert(pieces.join(''), { fileName })
        const errors = diagnostics.filter(({ severity }) => severity === 'error')
        if (text === null) expect(errors).toEqual([expect.not.objectContaining({ code: 'internal' })])
        else expect([errors, readModel(text).model]).toEqual([[], expect.any(Object)])
      },
    )
    await fc.assert(property, settings)
  },
)
