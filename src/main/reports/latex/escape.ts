/** Any text as LaTeX that pdflatex prints and never obeys. The result is ASCII. */
import { codePointName, printable } from '../text.ts'

/** Reads `a x, b y` as a map from a to x and from b to y. */
function table(pairs: string, wrap: (command: string) => string): [string, string][] {
  return pairs.split(', ').map((pair) => [pair.split(' ')[0], wrap(pair.split(' ')[1])])
}

const TEXT_SYMBOLS =
  '\\ textbackslash, ~ textasciitilde, ^ textasciicircum, < textless, > textgreater, | textbar, " textquotedbl, \' textquotesingle, ' +
  '` textasciigrave, – textendash, — textemdash, ‘ textquoteleft, ’ textquoteright, “ textquotedblleft, ” textquotedblright, ' +
  '„ quotedblbase, « guillemotleft, » guillemotright, … dots, • textbullet, ° textdegree, § S, ¶ P, © copyright, ® textregistered, ' +
  '£ pounds, € texteuro, ¥ textyen, ‰ textperthousand, † dag, ¡ textexclamdown, ¿ textquestiondown, ½ textonehalf, ¼ textonequarter, ' +
  'ß ss, æ ae, Æ AE, œ oe, Œ OE, ø o, Ø O, ł l, Ł L, đ dj, Đ DJ, ð dh, Ð DH, þ th, Þ TH, ı i'

const MATH_SYMBOLS =
  'α alpha, β beta, γ gamma, δ delta, ε varepsilon, ϵ epsilon, ζ zeta, η eta, θ theta, ϑ vartheta, ι iota, κ kappa, λ lambda, ' +
  'μ mu, µ mu, ν nu, ξ xi, π pi, ϖ varpi, ρ rho, ϱ varrho, σ sigma, ς varsigma, τ tau, υ upsilon, φ varphi, ϕ phi, χ chi, ψ psi, ' +
  'ω omega, Γ Gamma, Δ Delta, Θ Theta, Λ Lambda, Ξ Xi, Π Pi, Σ Sigma, Υ Upsilon, Φ Phi, Ψ Psi, Ω Omega, ± pm, ∓ mp, × times, ' +
  '÷ div, · cdot, ⋅ cdot, ≤ le, ≥ ge, ≠ ne, ≈ approx, ≡ equiv, ∼ sim, ∝ propto, ≪ ll, ≫ gg, ∞ infty, ∂ partial, ∇ nabla, ∫ int, ' +
  '∑ sum, √ surd, ∈ in, → rightarrow, ← leftarrow, ↔ leftrightarrow, ⇒ Rightarrow, ⟨ langle, ⟩ rangle, ℓ ell, ħ hbar, ℏ hbar'

/** Greek letters that TeX has no name for, because they look like Latin ones. */
const LOOKALIKES = 'Α A, Β B, Ε E, Ζ Z, Η H, Ι I, Κ K, Μ M, Ν N, Ο O, Ρ P, Τ T, Χ X, ο o'

const REPLACEMENTS = new Map([
  ...[...'#$%&_{}'].map((character): [string, string] => [character, `\\${character}`]),
  ...table(TEXT_SYMBOLS, (command) => `\\${command}{}`),
  ...table(MATH_SYMBOLS, (command) => `\\ensuremath{\\${command}}`),
  ...table(LOOKALIKES, (letter) => letter),
  ...table("− -, ′ ', ″ ''", (symbol) => `\\ensuremath{${symbol}}`),
  // After \\ or \item, a bracket or a star would be read as an argument.
  ...[...'[]*'].map((character): [string, string] => [character, `{${character}}`]),
  ['\u00A0', '~'],
])

const ACCENTS = new Map(
  table(
    '\u0300 `, \u0301 \', \u0302 ^, \u0303 ~, \u0304 =, \u0306 u, \u0307 ., \u0308 ", \u030A r, \u030B H, \u030C v, \u0323 d, \u0327 c, \u0328 k',
    (command) => `\\${command}`,
  ),
)

function letterTex(letter: string): string {
  const known = REPLACEMENTS.get(letter) ?? (/^[ -~\n]$/.test(letter) ? letter : undefined)
  if (known !== undefined) return known
  const [base, ...marks] = letter.normalize('NFD')
  const plain = REPLACEMENTS.get(base) ?? (/[A-Za-z]/.test(base) ? base : undefined)
  // A text accent would stand beside a Greek letter, which comes from the mathematical font.
  if (plain?.startsWith('\\ensuremath') && marks.join('') === '\u0301') return `\\ensuremath{\\acute{${plain}}}`
  if (plain !== undefined && marks.every((mark) => ACCENTS.has(mark)))
    return marks.reduce((tex, mark) => `${ACCENTS.get(mark)}{${tex}}`, plain)
  if (/^\s$/.test(letter)) return ' '
  return [...letter]
    .map((character) =>
      /[ -~]/.test(character) ? letterTex(character) : `{${codePointName(character)}}\\allowbreak{}`,
    )
    .join('')
}

const SUPERSCRIPTS = /^[⁰¹²³⁴-⁹⁺⁻]/
const PIECES = /[⁰¹²³⁴-⁹⁺⁻]+|[₀-₉]+|\P{M}\p{M}{0,4}|\p{M}/gu

function pieceTex(piece: string): string {
  const raised = SUPERSCRIPTS.test(piece)
  if (!raised && !/^[₀-₉]/.test(piece)) return letterTex(piece)
  return `\\ensuremath{{}${raised ? '^' : '_'}{${piece.normalize('NFKC').replaceAll('−', '-')}}}`
}

/** Longer words get places at which to break. */
const LONGEST_WORD = 20
const SYLLABLE = 8

function wordTex(word: string): string {
  const pieces = (word.match(PIECES) ?? []).map(pieceTex)
  // The comment sign keeps lines short: TeX cannot read one of any length.
  const joined = pieces
    .map((piece, i) =>
      i > 0 && i % SYLLABLE === 0 && pieces.length > LONGEST_WORD ? `\\allowbreak%\n${piece}` : piece,
    )
    .join('')
  // Two dashes or commas would make a ligature.
  return joined.replace(/([-,])(?=\1)/g, '$1{}')
}

const WORDS_IN_A_LINE = 16

/** For a heading, a cell or a paragraph. Any white space becomes one space. */
export function escapeLatex(text: string): string {
  const words = printable(text)
    .replace(/(?<=[a-z]{2})'(?=s\b)/g, '’')
    .split(/[ \n]+/)
    .map(wordTex)
  return words.map((word, i) => (i === 0 ? '' : i % WORDS_IN_A_LINE === 0 ? '\n' : ' ') + word).join('')
}

/** For one line of code, whose spaces all count. */
export function escapeCodeLine(line: string): string {
  return line
    .split(' ')
    .map((word, i) => (i > 0 && i % WORDS_IN_A_LINE === 0 ? '%\n' : '') + wordTex(word))
    .join('\\ ')
}
