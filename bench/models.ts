const numbered = (count: number, line: (i: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => line(i + 1))

const model = (title: string, ...lines: (string | string[])[]): string =>
  [`title ${title}`, 'period = 1', 'horizon = 1/eps', 'param eps = 1e-6', ...lines.flat()].join('\n')

/** The heat equation on `count` points, driven at one end. It stiffens with the square of `count`. */
export function diffusionChain(count: number): string {
  const u = (i: number): string => (i < 1 ? 'sin(2*pi*t)' : i > count ? '0' : `u${i}`)
  return model(
    `Diffusion chain of ${count}`,
    'slow y = 0',
    `D = 0.5 * (1 + y) * ${count + 1}^2`,
    numbered(count, (i) => `fast u${i} = 0\nu${i}' = D * (${u(i - 1)} - 2*u${i} + ${u(i + 1)})`),
    `y' = eps * (0.2 + 4*u${Math.round(count / 4)}^2)`,
    'goal final(y)',
  )
}

/** A cascade of `count` slow states around one fast state. */
export function slowCascade(count: number): string {
  return model(
    `Cascade of ${count}`,
    'fast u = 0',
    `u' = 3*sin(2*pi*t) - (1 + y${count})*u`,
    numbered(count, (i) => `slow y${i} = 0\ny${i}' = eps * (u^2 + ${i > 1 ? `y${i - 1}` : '1'} - y${i})`),
    `goal final(y${count})`,
  )
}

const driven = (title: string, forcing: string, ...definitions: string[]): string =>
  model(
    title,
    'slow y = 0\nfast u = 0',
    definitions,
    `u' = ${forcing} - (1 + y)*u`,
    "y' = eps * (0.2 + u^2)",
    'goal final(y)',
  )

/** A staircase with `count` switches a period. */
export const staircase = (count: number): string =>
  driven(`Staircase of ${count}`, `floor(${count}*mod(t, 1)) / ${count}`)

/** A forcing built from `count` named terms, each of which depends on the fast state. */
export function longText(count: number): string {
  const terms = numbered(count, (i) => `s${i} = s${i - 1} + 1/(${count}*(${1 + i / count} + u^2))`)
  return driven(`Sum of ${count}`, `s${count}`, 's0 = 3*sin(2*pi*t)', ...terms)
}

/** The first example, with every constant a parameter. */
export const TEN_PARAMETERS = model(
  'Ten parameters',
  'param damping = 0.6, stiffness = 7.5, tuning = 32, force = 1, second = 0.2',
  'param gain = 64, rate = 2.4, brake = 1, y0 = 0.01',
  "slow y = y0\nfast u = 0, u' = 0",
  "u'' = force*sin(2*pi*t) + second*cos(4*pi*t) - damping*u' - (stiffness + tuning*y)*u",
  "y' = eps * rate / ((1 + brake*y) * (1 + gain*u^2))",
  'goal final(y)',
)
