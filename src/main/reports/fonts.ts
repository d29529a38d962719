import { createRequire } from 'node:module'

const FILES = {
  regular: 'DejaVuSans',
  bold: 'DejaVuSans-Bold',
  narrow: 'DejaVuSansCondensed',
  narrowBold: 'DejaVuSansCondensed-Bold',
  mono: 'DejaVuSansMono',
}

export type FontName = keyof typeof FILES

export const FONT_NAMES = Object.keys(FILES) as FontName[]

/** The fonts come with the package, so that a report looks the same on a machine that has none. */
export function fontPath(name: FontName): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${FILES[name]}.ttf`)
}
