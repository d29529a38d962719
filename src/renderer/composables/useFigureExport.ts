import { figureCsv } from '../../shared/figures/data.ts'
import type { Figure } from '../../shared/figures/types.ts'
import type { MenuAction } from '../components/ui/ActionMenu.vue'
import { api } from '../lib/api.ts'
import { safeFileName, saveFile } from '../lib/files.ts'
import { useNotices } from './useNotices.ts'
import { fileStem, useCurrentSubject } from './useSubject.ts'

const IMAGE_FORMATS = ['png', 'svg', 'pdf'] as const

/** An image shows the chart as it is seen. The CSV file has all of its data, whatever is hidden or zoomed. */
export function useFigureExport(whole: () => Figure, asSeen: () => Figure): MenuAction[] {
  const current = useCurrentSubject()

  function fileName(extension: string): string {
    const subject = current.value?.()
    return safeFileName(subject ? `${fileStem(subject)} ${whole().id}` : whole().id, extension)
  }

  const saveImage = useNotices().guarded(async (format: (typeof IMAGE_FORMATS)[number]) => {
    const figure = asSeen()
    const response = await api.figure.$post({ json: { figure, format } })
    saveFile(await response.blob(), fileName(format))
  })
  const saveData = (): void => saveFile(new Blob([figureCsv(whole())], { type: 'text/csv' }), fileName('csv'))

  return [
    ...IMAGE_FORMATS.map((format) => ({ label: `Image as ${format.toUpperCase()}`, run: () => saveImage(format) })),
    { label: 'All data as CSV', run: saveData },
  ]
}
