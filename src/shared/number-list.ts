/** Commas separate the values of a list, so one that groups thousands or stands for a point would split a number. */
export const COMMA_ADVICE = 'Commas separate values. Write 1000 for 1,000, and 0.5 for 0,5.'

/** No one writes a value as `000` or `050`. */
export function groupsThousands(list: string): boolean {
  return /\d,0\d\d(?![\d.])/.test(list)
}

/** Whether some values stand apart by spaces or semicolons, so that a comma between two digits may mean otherwise. */
export function mixesSeparators(list: string): boolean {
  return /\d,\d/.test(list) && /[\s;]/.test(list.trim())
}
