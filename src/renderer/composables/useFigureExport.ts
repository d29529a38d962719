import { figureCsv } from '../../shared/figures/data.ts'
import type { Figure } from '../../shared/figures/types.ts'
import type { MenuAction } from '../components/ui/ActionMenu.vue'
import { api } from '../lib/api.ts'
import { safeFileName, saveFile } from '../lib/files.ts'
import { useNotices } from './useNotices.ts'

const IMAGE_FORMATS = ['png', 'svg', 'pdf'] as const

/** An image shows the chart as it is seen. The CSV file has all of its data, whatever is hidden or zoomed. */
export function useFigureExport(whole: () => Figure, asSeen: () => Figure): MenuAction[] {
  const saveImage = useNotices().guarded(async (format: (typeof IMAGE_FORMATS)[number]) => {
    const figure = asSeen()
    const response = await api.figure.$post({ json: { figure, format } })
    saveFile(await response.blob(), safeFileName(figure.id, format))
  })
  const saveData = (): void =>
    saveFile(new Blob([figureCsv(whole())], { type: 'text/csv' }), safeFileName(whole().id, 'csv'))

  return [
    ...IMAGE_FORMATS.map((format) => ({ label: `Image as ${format.toUpperCase()}`, run: () => saveImage(format) })),
    { label: 'All data as CSV', run: saveData },
  ]
}
