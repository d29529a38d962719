/** What deleting runs does to the rest of the archive, in words. */
import { countOf, formatCount } from '../../shared/format.ts'
import type { Dependents } from '../../shared/records.ts'

const MOST_NAMED = 4

function listed(names: string[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => `“${name}”`)
  const more = names.length - shown.length
  return new Intl.ListFormat('en-GB').format(more > 0 ? [...shown, `${formatCount(more)} more`] : shown)
}

function sentences(...texts: (string | false)[]): string[] {
  return texts.filter((text) => text !== false)
}

export function effectsOfBinning({ active, comparisons, referrers }: Dependents): string[] {
  return sentences(
    active > 0 && `That cancelled ${countOf(active, 'run')}.`,
    comparisons.length > 0 &&
      `Still needed by the ${comparisons.length > 1 ? 'comparisons' : 'comparison'} ${listed(comparisons.map(({ name }) => name))}.`,
    referrers.length > 0 && `Still needed as the reference of ${listed(referrers)}.`,
  )
}

export function effectsOfPurging({ active, studies, comparisons, referrers }: Dependents): string[] {
  return sentences(
    studies.length > 0 && `The ${studies.length > 1 ? 'studies' : 'study'} ${listed(studies)} will go too.`,
    ...comparisons.map(
      ({ name, taken, size }) =>
        `The comparison “${name}” will lose ${taken} of its ${countOf(size, 'run')}. Its name and notes stay.`,
    ),
    referrers.length > 0 && `${listed(referrers)} will lose the run chosen as reference.`,
    active > 0 && `${countOf(active, 'run')} still being cancelled will stay in the bin.`,
  )
}
