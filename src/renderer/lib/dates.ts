const SHORT = { month: 'short', day: 'numeric' } as const
const THIS_YEAR = new Intl.DateTimeFormat(undefined, { ...SHORT, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' })
const OTHER_YEAR = new Intl.DateTimeFormat(undefined, { ...SHORT, year: 'numeric' })

export function formatDate(iso: string): string {
  const date = new Date(iso)
  if (Number.isNaN(date.getTime())) return iso
  return (date.getFullYear() === new Date().getFullYear() ? THIS_YEAR : OTHER_YEAR).format(date)
}
