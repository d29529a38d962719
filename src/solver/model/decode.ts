/** Windows-1252 from 0x80 to 0x9F. Some versions of Node decode these bytes as Latin-1 control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ'

/** The text of a model file: UTF-8, UTF-16 in either byte order, or Windows-1252. A byte-order mark is dropped. */
export function decodeModel(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes) ?? unmarkedUtf16(bytes)
  if (encoding) return new TextDecoder(encoding).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return decodeDamaged(bytes)
  }
}

function markedEncoding([first, second, third]: Uint8Array): string | null {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : null
}

/** In any script, a model's digits, operators and spaces have a zero high byte. Other encodings have no zeros. */
function unmarkedUtf16(bytes: Uint8Array): string | null {
  const zeros = [0, 0]
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === 0) zeros[i % 2]++
  const [even, odd] = zeros
  if (Math.abs(even - odd) <= bytes.length / 50) return null
  return odd > even ? 'utf-16le' : 'utf-16be'
}

/** Each line is read as most of it is written, so an edit in another editor does not garble the rest. */
function decodeDamaged(bytes: Uint8Array): string {
  const utf8 = new TextDecoder('utf-8')
  const legacy = new TextDecoder('windows-1252')
  const lines: string[] = []
  for (let from = 0; from < bytes.length;) {
    const to = bytes.indexOf(0x0a, from) + 1 || bytes.length
    const line = bytes.subarray(from, to)
    const text = utf8.decode(line)
    const failed = text.split('\uFFFD').length - 1
    const notAscii = text.replace(/\p{ASCII}/gu, '').length
    lines.push(failed > 0 && 2 * failed >= notAscii ? mendControls(legacy.decode(line)) : text)
    from = to
  }
  return lines.join('')
}

function mendControls(text: string): string {
  return text.replace(/[\x80-\x9F]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80])
}
