import { describe, expect, test } from 'vitest'
import { Levels } from '../../../../src/solver/engines/envelope/levels.ts'
import { PackedTape } from '../../../../src/solver/engines/envelope/packed.ts'
import { solve } from '../../../../src/solver/index.ts'
import { Meter } from '../../../../src/solver/meter.ts'
import { withDefaults } from '../../../../src/solver/options.ts'
import { expectClose, expectCovered, integral, model, problemOf } from '../../support.ts'

const { exp, log, sqrt, PI } = Math
const ramp = (equations) => `state s = 0; s' = 1e-6; ${equations}`

/** Name, statements, periods and the closed form. Each is a way in which skipping periods can go wrong. */
const SKIPPED = [
  [
    'a start-up that carries a state over a threshold',
    "state u = 1, y = 0; u' = -2*u; y' = u + if(y > 0.45, 1e-6, -1e-7)*(1 + wave); goal final(y)",
    1e6,
    1.5,
    5e-6,
  ],
  [
    'a band that is narrow along the path',
    ramp("state y = 1; y' = 1e-3*exp(-((s - 0.437)/1e-4)^2); goal final(y)"),
    1e6,
    1 + 0.1 * sqrt(PI),
  ],
  [
    'a switch that is on between two nodes',
    ramp("state y = 1; y' = if((s - 0.437)^2 < 1e-8, 1e-2, 0); goal final(y)"),
    1e6,
    3,
  ],
  [
    'a window in t',
    "state y = 0; y' = if(t > 4321.25 and t < 4400, 1, 0) + 1e-6*(1 + wave); goal final(y)",
    1e6,
    79.75,
  ],
  [
    'a window of two steep steps',
    "state y = 1; y' = (tanh((t - 6.1e5)/100) - tanh((t - 6.2e5)/100))*wave^2; goal final(y)",
    1e6,
    10001,
  ],
  ['an early bump', "state y = 1; y' = 1e-3*(t/1e6)^4/24*exp(-t/1e6)*(1 + wave); goal final(y)", 1e12, 1001],
  [
    'a total with a minute flow in it',
    "state a = 1, b = 0, c = 0; a' = (2 + wave)*(4.13*b - a); b' = (2 + wave)*(a - 4.13*b - 2.27e-10*b); c' = (2 + wave)*2.27e-10*b; goal final(a + b + c)",
    1e10,
    1,
  ],
  ['t in a jump', "state y = 0; y' = 0; jump y by t at 0.25; goal final(y)", 1e6, (1e6 * (1e6 - 1)) / 2 + 0.25e6],
  [
    'a phase that turns slowly',
    "state y = 0; y' = wave*sin(2*pi*1.00001*t); goal final(y)",
    125e3,
    1 / (4e-5 * PI) - 1 / (4 * PI * 2.00001),
  ],
  [
    'forcing that repeats every third period',
    "state y = 0; y' = if(mod(t, 3) < 0.5, 1, 0) + wave; goal final(y)",
    3e6,
    5e5,
  ],
  [
    'a conserved total',
    "state a = 1, b = 0; a' = (2 + wave)*(b - 3*a); b' = (2 + wave)*(3*a - b); goal final(a)",
    1e12,
    0.25,
  ],
  [
    'a reset',
    "state v = 0, n = 0; v' = 1e-5*(2 - v); n' = 0; jump v to 0 when v >= 1; goal final(v)",
    1e5,
    2 - 4 / exp(1),
  ],
  [
    'a rate that loses its digits',
    ramp("state w = 0; w' = (1 + tanh((s - 0.613)/1e-2))*wave^2; goal final(w)"),
    1e6,
    3.87e5,
  ],
  ['a crest inside a block', ramp('goal max(s*exp(-4*s)*(2 + wave))'), 1e6, 0.75 / exp(1), 1e-11],
  ['a state that dies away', "state y = 1; y' = -1e-4*y*(1 + wave); goal final(y)", 1e6, exp(-100)],
]

describe.each(SKIPPED)('%s', (_, statements, periods, truth, uncertainty = 1e-13 * truth) => {
  test.each([1e-3, 1e-7])('lies within its bar at rtol %d, with most periods skipped', (rtol) => {
    const run = expectCovered(model(statements, periods), { rtol }, truth, uncertainty)
    expect(run.work.periods).toBeLessThan(0.05 * periods)
    expect(run.diagnostics).toEqual([])
  })
})

test.each([1e-2, 1e-3, 1e-4, 1e-5])('a needle that a fast state passes at speed is found at rtol %d', (rtol) => {
  const text = model("state u = 0; u' = 2*pi*cos(2*pi*t); goal integral(0.1 + exp(-((u + 0.349)/0.0025)^2))", 30)
  const each = integral((u) => exp(-(((u + 0.349) / 0.0025) ** 2)) / (PI * sqrt(1 - u * u)), -0.37, -0.33)
  expectCovered(text, { rtol }, 30 * (0.1 + each), 1e-12)
})

test('a narrow pulse ends at its first root, though it would catch up with the phase if it stayed on', () => {
  const text = model(
    'param width = 0.00362; slow y = 0; fast u = 0.616; start = orbit; begin = 0.275 + 0.573*y/(1 + y);' +
      "on = heav(cos(2*pi*t - pi*(2*begin + width)) - cos(pi*width)); u' = on/width + 2*wave - 2*u;" +
      `y' = 0.0407*(0.5 + u^2 + 0.2*on); goal time(y >= 0.4761)`,
    21.839,
  )
  // From an extrapolation integrator through every period.
  expectCovered(text, { rtol: 7.5e-4 }, 1.7453283708519443 / 0.14, 1e-11)
})

test('the first crest that reaches a threshold is the one that counts', () => {
  const gap = (t) => 1e-6 * t + 0.3 * Math.sin(2 * PI * t) - 0.8
  // That of period 500,000 is the first: it exceeds the threshold by 2.5e-7.
  let [low, high] = [5e5, 5e5 + 0.25]
  for (let i = 0; i < 60; i++)
    if (gap((low + high) / 2) < 0) low = (low + high) / 2
    else high = (low + high) / 2
  for (const rtol of [1e-3, 1e-9])
    expectCovered(model(ramp('goal time(s + 0.3*wave >= 0.8)'), 1e6), { rtol }, high, 1e-6)
})

describe('where single periods cannot get on', () => {
  const follower = "state y = 0, u = 0; y' = rate; u' = wave - u + y; goal time(u > 1)"
  test.each([
    ['a double cannot count them', "state y = 0; y' = rate*(1 + wave); goal time(y > 1)", 1e18],
    ['the crest of a ripple decides', follower, 1e18 * (1 - 1 / Math.hypot(1, 2 * PI))],
    ['their drift is lost in rounding', "state y = 1; y' = rate*(1 + wave); goal time(y > 1 + 2^-10)", 1e18 / 1024],
  ])('a block passes the threshold: %s', (_, statements, truth) => {
    const text = model(`param rate = 1e-18; ${statements}`, 1e20)
    expectClose(expectCovered(text, { rtol: 1e-7, sensitivities: true }, truth).sensitivities.rate, -1e18 * truth, 1e-4)
  })

  test('a block passes a switch', () => {
    const text = model("state y = 0; y' = 1e-18*(1 + wave)*if(y > 1, 2, 1); goal final(y)", 1e20)
    expectCovered(text, { rtol: 1e-9 }, 199)
  })
})

test.each([
  [4.11e6, 50964, 0.763, 3.77, 1.85e-5, 2.08e-3],
  [2.7e10, 3159000, 0.244, 3.93, 0.0204, 2.85e-5],
])(
  'a steep window that the nodes only half resolve is covered over %d periods',
  (periods, inside, centre, k, ripple, rtol) => {
    const width = inside / periods
    const text = model(
      `state s = 0, u = 0; s' = 1/${periods}; u' = ${k}*(s - u) + ${ripple}*wave;` +
        `goal mean(0.01 + (tanh(300*(u - ${centre})/${width}) - tanh(300*(u - ${centre} - ${width})/${width}))/2)`,
      periods,
    )
    expectCovered(text, { rtol }, 0.01 + width)
  },
)

describe('diagnostics', () => {
  test('a fold that is passed is a tipping, at its time', () => {
    const text = model(ramp("state u = -1; u' = 5*(u - u^3 + s); goal final(u^3 - u)"), 1e6)
    const run = expectCovered(text, { rtol: 1e-5 }, 1, 1e-7)
    expect(run.diagnostics).toMatchObject([{ severity: 'warning', code: 'tipping' }])
    expectClose(run.diagnostics[0].time, 2e6 / sqrt(27), 1e-3)
  })

  test('period doubling is a lost stability, and the doubled motion is followed', () => {
    const text = model(
      "state x = 0.6; x' = 0; jump x to (2.9 + 1e-5*t)*x*(1 - x) + 1e-3*heav(t - 12000)*heav(12001 - t) at 0.5; goal max(x) over 29990 to 30000",
      3e4,
    )
    const run = solve(text, { rtol: 1e-3 })
    expect(run.diagnostics[0]).toMatchObject({ code: 'unstable-orbit' })
    // Stability is lost at 10,000, and the kick at 12,000 sets the doubled motion off.
    expectClose(run.diagnostics[0].time, 1e4, 1e-3)
    expectClose(run.result, (4.2 + sqrt(0.2 * 4.2)) / 6.4, 1e-4)
  })

  test('a doubling that amplifies a faint transient breaks out in the right phase', () => {
    const text = model(
      "state x = 1, r = 2.6; r' = 3e-5; x' = -0.1*x; jump x to x*exp(r - x) at 0.25; goal final(x)",
      2500,
    )
    let x = 1
    for (let n = 0; n < 2500; n++) x *= exp(2.5 + 3e-5 * (n + 0.25) - x * exp(-0.025))
    expect(expectCovered(text, { rtol: 1e-2 }, x, 1e-10).diagnostics[0].code).toBe('unstable-orbit')
    // Blocks damp that transient, so what they say of the breakout is not believed, however small their error seems.
    const levels = new Levels(problemOf(text), new Meter(), withDefaults({}))
    const pass = levels.pass()
    expect(levels.confirmed(Object.assign(pass, { stateError: 0 }), []).trusted).toBe(false)
  })

  test('a neutral mode at rest is not unstable, and one that grows slowly is', () => {
    const grown = (rate) => solve(model(`state y = 0; y' = y*(wave + ${rate}); goal final(y)`), { resolveLimit: 0 })
    expect(grown(0)).toMatchObject({ status: 'converged', result: 0, diagnostics: [] })
    expect(grown(1e-7).diagnostics[0].code).toBe('unstable-orbit')
  })

  test('a state that only lags behind a window of growth has not tipped', () => {
    const text = model("state x = 1e-3; x' = max(0.01 - 40*(t/1e7 - 0.57)^2, -1)*x - x^3 + 1e-6; goal mean(x^2)", 1e7)
    expect(solve(text, { rtol: 1e-2 })).toMatchObject({ status: 'converged', diagnostics: [] })
  })

  test('an undamped ringing is called that, also where the forcing drifts', () => {
    const text = model("state x = 0, x' = 0; x'' = (1 + 1e-13*t)*wave - 20*x; goal final(x)")
    const { diagnostics } = solve(text, { resolveLimit: 0 })
    expect(diagnostics).toMatchObject([{ code: 'no-periodic-orbit', message: expect.stringContaining('rings') }])
  })

  test('a threshold that is not reached leaves the other goals, and says how near it came', () => {
    const statements =
      "state y = 0; y' = 1e-5*(exp(-1e-5*t) - y); goal time(y > 0.368); goal final(y); goal time(y > 1)"
    const { status, result, goals, diagnostics } = solve(model(statements, 1e6), { rtol: 1e-5 })
    expect([status, result, goals[2].result]).toEqual(['failed', null, null])
    expect(Math.abs(goals[1].result - 10 * exp(-10))).toBeLessThan(goals[1].errorBar)
    // The crest is 1/e, and lies between the nodes of a block.
    expectClose(Number(/at most (\S+) apart/.exec(diagnostics.at(-1).message)[1]), 0.368 - exp(-1), 0.1)
  })

  test('a result below all doubles ends at once, with the advice that works', () => {
    const text = model(
      "state u = 0; u' = exp(-4.13e-5*t)*wave - 0.287*u; goal integral(u^2) over 1837990000 to horizon",
      3.41e9,
    )
    expect(solve(text, { rtol: 1e-2 }).diagnostics.every(({ message }) => message.includes('atol'))).toBe(true)
    expectCovered(text, { atol: 1e-20 }, 0)
  })

  test.each([5, 5.525, 8.1, 9.03])('a narrow parametric resonance is found from stiffness %d', (start) => {
    const text = model(
      `state u = 0, u' = 0; u'' = wave - 0.01*u' - (${start} + 1e-11*t + 0.08*cos(2*pi*t))*u; goal mean(u^2)`,
    )
    const run = solve(text, { rtol: 1e-4, resolveLimit: 0 })
    expect(run.diagnostics[0].code).toBe('unstable-orbit')
    expect(Math.abs(start + 1e-11 * run.diagnostics[0].time - PI ** 2)).toBeLessThan(0.05)
  })

  test('a run past the resolve limit is refused, and raising the limit as advised works', () => {
    const text = model("state u = 1, u' = 0; u'' = -47*u + 1e-30*wave; goal final(u)", 3e4)
    expect(solve(text, { rtol: 1e-2, resolveLimit: 1e5 }).diagnostics.at(-1).message).toContain(
      'raise the resolve limit',
    )
    const run = expectCovered(text, { rtol: 1e-2, resolveLimit: 1e9 }, Math.cos(3e4 * sqrt(47)), 1e-10)
    expect(run.diagnostics[0].message).toContain('All 30')
  })

  test('jumps that pile up end the run at their limit', () => {
    const text = model("state h = 1, v = 0; h' = v; v' = -2; jump v to -v/2 when h <= 0; goal final(h)", 10)
    const { status, diagnostics } = solve(text, {})
    expect(status).toBe('failed')
    expectClose(diagnostics.at(-1).time, 3, 1e-3)
  })

  test('an exact zero converges', () => {
    expect(solve(model("state y = 0; y' = y*(wave - 1); goal final(y)"), {})).toMatchObject({
      status: 'converged',
      result: 0,
    })
  })

  test('an open horizon waits for a slow approach', () => {
    const text = model("horizon = inf; state y = 0; y' = 1e-7*(1 + wave)*(log(7) - y); goal final(y)")
    expectCovered(text, { rtol: 1e-6 }, log(7))
  })
})

test.each(['at 0.5', 'at 1.5', 'when t >= 0.5'])('a jump to a small value keeps its digits, %s', (when) => {
  expect(solve(model(`state x = 1e8; x' = 0; jump x to 1e-3 ${when}; goal final(x)`, 2), {}).result).toBe(1e-3)
})

test('a rate that rises from below all doubles is not followed down there', () => {
  const text = model("state w = 0; w' = wave^2/(1 + exp(-(t - 6.13e8)/1e5)); goal final(w)", 1e9)
  expect(expectCovered(text, { rtol: 1e-8 }, 1.935e8).work.evaluations).toBeLessThan(2e6)
})

test.each([1e-7, 1e-8, 1e-9])('a tank runs dry, at rtol %d', (rtol) => {
  // √h = 1 − (t + (1 − cos 2πt)/2π)/2e6, so the ripple shifts the mean of h by 1/(2π) of a period's worth.
  const text = model("state h = 1; h' = -1e-6*(1 + wave)*sqrt(max(h, 0)); goal mean(h)", 3e6)
  expectCovered(text, { rtol }, (2e6 / 3 - 1 / (2 * PI)) / 3e6, 1e-13)
})

test.each([
  ['blow-up', "state a = 1e-3; a' = 2e-8*a^1.5*max(pi*wave, 0); goal final(a)", 1e8 / Math.sqrt(1e-3)],
  ['not-finite', "state s = 0, u = 0; s' = 1e-6; u' = wave - u*(1 + sqrt(0.5 - s)); goal final(u)", 5e5],
])('a %s that a slow state creeps into is named and dated', (code, statements, time) => {
  const { diagnostics, work } = solve(model(statements, 1e10))
  expect(diagnostics.at(-1).code).toBe(code)
  expectClose(diagnostics.at(-1).time, time, 1e-4)
  expect(work.evaluations).toBeLessThan(2e6)
})

test('a state that forgets quickly has a bar that one lucky step does not decide', () => {
  const text = model(
    'state v = 0.5, T = 1; current = 1e-3*(exp((wave - v)/0.0343) - 1)*T;' +
      "v' = current - 0.463*v; T' = 0.118*(1 + 3*current - T); goal max(v) over 2.1707 to 6.5247",
    7,
  )
  // From an extrapolation integrator.
  for (let n = 0; n < 12; n++) {
    const { result, errorBar } = solve(text, { rtol: 1.7e-4 * 0.9 ** n })
    expect(Math.abs(result - 0.78605602635097)).toBeLessThan(errorBar / 3)
  }
})

test('a condition of several parts is no source of rounding', () => {
  const text = model(
    "state s = 0, y = 0; s' = 1e-6; y' = 1e-6*if(wave > 0.5 or wave < -0.5, 0, 30*exp(8*(s - 1))); goal final(y)",
    1e6,
  )
  expect(expectCovered(text, { rtol: 1e-9 }, (10 / 8) * (1 - Math.exp(-8))).levels).toHaveLength(1)
})

test("a wild guess of Newton's method costs its block, and not the run", () => {
  const text = model(
    "state x = 0.653, x' = 0, s = 0; x'' = 4.61*wave - 0.00432*x' - 2.3^2*(1 + 0.103*s)*x - 0.428*x^3;" +
      "s' = 0.000338*(1 - 0.3*s); goal final(x)",
    5000,
  )
  const { result, errorBar } = solve(text, { method: 'resolved', rtol: 1e-4 })
  expectCovered(text, { rtol: 1e-2 }, result, errorBar)
})

test('the rounding that a settled state gains in every period does not add up', () => {
  const text = model(
    "state T = 1, S = 1; T' = 0.0195*(1 + (mod(t, 1) < 0.456) - T); S' = 3.42*(T - S); goal final(S)",
    1.88e10,
  )
  // Where the pulse has been off for the rest of the period, a state that relaxes at this rate stands at:
  const low = (rate) => 1 + Math.expm1(0.456 * rate) / Math.expm1(rate)
  for (const rtol of [8e-5, 1e-5, 1e-6])
    expectCovered(text, { rtol }, (3.42 * low(0.0195) - 0.0195 * low(3.42)) / (3.42 - 0.0195), 1e-14)
})

test('a short pulse ends, though it would catch up with its own start if it went on', () => {
  const text = model(
    'state y = 0, u = 0.585; on = heav(0.00127 - mod(t - 0.0608 - 0.382*y/(1 + y), 1));' +
      "u' = on/0.00127 + 2*wave - 2*u; y' = 0.00369*(0.5 + u^2 + 0.2*on); goal integral(u^2)",
    209.109,
  )
  // From an extrapolation integrator.
  for (const rtol of [7e-3, 1e-4, 1e-5]) expectCovered(text, { rtol }, 0.0038791724276718 / 4.12e-5, 1e-9)
})

// The truths are from an extrapolation integrator.
test.each([
  ['twice', [0.446, 0.104, 0.569, 0.00776, 0.0727, 11.676], 0.86478277075677],
  ['three times', [0.251, 0.206, 0.573, 0.00308, 0.0151, 55.241], 0.78749597455061],
])('a switch is found whose argument would turn %s within a step', (_, numbers, truth) => {
  const [start, first, travel, width, pace, periods] = numbers
  const text = model(
    `state y = 0, u = ${start}; begin = ${first} + ${travel}*y/(1 + y);` +
      `on = (1 + sign(cos(2*pi*t - pi*(2*begin + ${width})) - cos(pi*${width})))/2;` +
      `u' = on/${width} + 2*wave - 2*u; y' = ${pace}*(0.5 + u^2 + 0.2*on); goal final(y)`,
    periods,
  )
  for (const rtol of [1e-2, 7.9e-4, 4.6e-4, 1e-6]) expectCovered(text, { rtol }, truth, 1e-12)
})

test('a packed tape is the tape that was marched', () => {
  const text = model("state u = 1, v = 0; u' = max(wave, 0) - u; v' = if(wave > 0, 1e4, 1)*(u - v); goal final(v)", 3)
  const { last } = new Levels(problemOf(text), new Meter(), withDefaults({})).pass()
  expect(new Set(last.legs.flatMap(({ steps }) => steps.map(({ stages }) => stages === null))).size).toBe(2)
  expect(new PackedTape(last).unpack()).toEqual(last)
})

test('the lag behind a forcing that grows is no transient to wait for', () => {
  const text = model("state u = 0; u' = 1e-5*t*(1 + wave) - 4*u; goal max(u)", 1e5 + 0.5)
  const run = solve(text, { rtol: 1e-8 })
  expectClose(run.result, 1 / 4 + 1 / Math.hypot(4, 2 * PI), 1e-5)
  expect(run.work.periods).toBeLessThan(1000)
})

test('a closer look at the multipliers follows events that come later than before', () => {
  const text = model(
    "state room = 2, wall = 1, heat = 0; jump heat to 1 when room < 1.8; jump heat to 0 when room > 2.2; heat' = 0;" +
      "room' = 1.27*(4.87*heat + 0.5*wave + 0.3*wall - room); wall' = 0.00154*(room - wall); goal integral(0.1 + heat)",
    48,
  )
  expect(solve(text, { rtol: 6e-4 }).status).toBe('converged')
})

test('derivatives cross jumps, at given times and at thresholds', () => {
  const text = model(
    "param dose = 2, rate = 0.7, top = 3; slow v = 0; fast c = 0; c' = -rate*c; jump c by dose at 0.25; " +
      "v' = 1e-3; jump v to 0 when v >= top/10; goal final(c + v)",
    1000,
  )
  const trough = (dose, rate) => (dose * exp(-0.75 * rate)) / (1 - exp(-rate))
  const { sensitivities } = solve(text, { rtol: 1e-8, sensitivities: true })
  expectClose(sensitivities.dose, trough(1, 0.7), 1e-6)
  expectClose(sensitivities.rate, (trough(2, 0.7 + 1e-5) - trough(2, 0.7 - 1e-5)) / 2e-5, 1e-6)
  expectClose(sensitivities.top, -0.3, 1e-6)
})

test('a hundred states are solved without their monodromy matrix', () => {
  const size = 100
  const at = (i) => (i < 1 || i > size ? '0' : `u${i}`)
  const equations = Array.from({ length: size }, (_, k) => {
    const i = k + 1
    return `state u${i} = 0; u${i}' = 1e3*(${at(i - 1)} - 2*u${i} + ${at(i + 1)}) + sin(${i}*pi/${size + 1})*(1 + wave)`
  })
  // Only the lowest mode is driven.
  const rate = 4e3 * Math.sin(PI / (2 * (size + 1))) ** 2
  const truth =
    (Math.sin((50 * PI) / (size + 1)) * (1e6 - 1 / rate + (2 * PI * rate) / (rate ** 2 + 4 * PI ** 2))) / rate / 1e6
  const run = expectCovered(model(`${equations.join(';')}; goal mean(u50)`, 1e6), { rtol: 1e-5 }, truth, 1e-12)
  expect(run.work.periods).toBeLessThan(200)
})
