/** A view as part of an address, as in `?of=V&from=999000&to=999100&pin=1`. Periods count from 1 there. */
import type { LocationQuery, LocationQueryRaw } from 'vue-router'
import { MOST_PINS, MOST_SHOWN, type View } from '../../shared/view/view.ts'
import { queryList } from './run-query.ts'

/** What cannot be read is left to its default. */
export function viewIn(address: LocationQuery): View {
  const texts = (key: string): string[] => queryList(address[key]).filter((text) => text.trim() !== '')
  const numbers = (key: string): number[] =>
    texts(key)
      .map(Number)
      .filter((value) => value >= 0 && value < Infinity)
  const [[from], [to]] = [numbers('from'), numbers('to')]
  const pins = numbers('pin').filter((pin) => Number.isInteger(pin) && pin > 0)
  return {
    of: texts('of').length > 0 ? texts('of').slice(0, MOST_SHOWN) : undefined,
    range: from < to ? { from, to } : undefined,
    at: numbers('at')[0],
    pins: 'pin' in address ? [...new Set(pins)].slice(0, MOST_PINS).map((pin) => pin - 1) : undefined,
    across: texts('across')[0],
    up: texts('up')[0],
  }
}

export function addressOf({ of, range, at, pins, across, up }: View): LocationQueryRaw {
  const pin = pins?.length === 0 ? 'none' : pins?.map((index) => index + 1)
  return { of, from: range?.from, to: range?.to, at, pin, across, up }
}
