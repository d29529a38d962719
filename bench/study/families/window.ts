import type { Random } from '../random.ts'

/** One of the ways in which people write "1 from the phase `begin` for the length `width`, else 0". */
export function spellWindow(random: Random, width: number): string {
  const aboveChord = 'cos(theta - pi*(2*begin + width)) - cos(pi*width)'
  return random.pick([
    'if(phase >= begin and phase < begin + width, 1, 0)',
    'heav(phase - begin) * heav(begin + width - phase)',
    'heav(width - mod(t/period - begin, 1))',
    'floor(t/period - begin) - floor(t/period - begin - width)',
    // Rounding in the cosine would move the ends of a narrower window by more than the tightest target.
    ...(width >= 1e-3 ? [`heav(${aboveChord})`, `(1 + sign(${aboveChord})) / 2`] : []),
  ])
}
