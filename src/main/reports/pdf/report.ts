import type { Report } from '../../../shared/report/types.ts'
import { placeSections, type PlacedSection } from '../layout.ts'
import type { ModelSource } from '../subject.ts'
import { paragraphsOf } from '../text.ts'
import { abridged } from './abridge.ts'
import { leadOf, writeBlocks } from './blocks.ts'
import { createDocument, finish, INK, writeText, type Document } from './document.ts'
import { BOTTOM, flowText, GAP, LEFT, needRoom, PAGE, rule, STYLES, WIDTH } from './page.ts'

const HEADING_HEIGHT = 36

async function writeSection(document: Document, { title, blocks }: PlacedSection): Promise<void> {
  if (!needRoom(document, HEADING_HEIGHT + leadOf(document, blocks, 0))) document.y += GAP
  document.outline.addItem(title)
  flowText(document, title, STYLES.heading)
  rule(document, document.y + 2, WIDTH, 0.5, INK.rule)
  document.y += 1.4 * GAP
  await writeBlocks(document, blocks)
}

function writeFooters(document: Document, title: string): void {
  const { count } = document.bufferedPageRange()
  // A height keeps text below the margin from starting a new page.
  const line = { height: 1.5 * STYLES.caption.size, ellipsis: true }
  for (let page = 0; page < count; page++) {
    document.switchToPage(page)
    writeText(document, title, STYLES.caption, LEFT, BOTTOM + 20, { ...line, width: 0.8 * WIDTH })
    writeText(document, `${page + 1} of ${count}`, STYLES.caption, LEFT, BOTTOM + 20, {
      ...line,
      width: WIDTH,
      align: 'right',
    })
  }
}

export async function reportPdf(whole: Report, models: ModelSource[] = []): Promise<Uint8Array> {
  const { report, attachments } = abridged(whole)
  const document = createDocument(report.title, {
    size: [PAGE.width, PAGE.height],
    margin: PAGE.margin,
    bufferPages: true,
  })
  flowText(document, report.title, STYLES.title)
  document.y += GAP / 3
  flowText(document, report.subtitle, STYLES.muted)
  document.y += GAP
  const notes = paragraphsOf(report.notes).map((text) => ({ type: 'paragraph' as const, text }))
  await writeBlocks(document, notes)
  for (const section of await placeSections(report)) await writeSection(document, section)
  // A model's long lines are wrapped on the page, and would not survive being copied from it.
  for (const { text, fileName } of models) document.file(Buffer.from(text), { name: fileName, type: 'text/plain' })
  for (const { text, fileName } of attachments) document.file(Buffer.from(text), { name: fileName, type: 'text/csv' })
  writeFooters(document, report.title)
  return finish(document)
}
