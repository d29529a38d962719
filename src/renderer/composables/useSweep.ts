import { computed, reactive, type ComputedRef } from 'vue'
import { useRouter } from 'vue-router'
import type { RunRequest, SweepRequest } from '../../shared/records.ts'
import { api, read } from '../lib/api.ts'
import { axisFor, readAxis, variablesOf, type AxisForm, type Variable } from '../lib/sweep-form.ts'

export interface SweepControls {
  form: { name: string; axes: AxisForm[]; oneLevel: boolean }
  /** What an axis may vary: not what another does. Without an axis, what a new one may. */
  choices: (axis?: AxisForm) => Variable[]
  /** Null while an axis cannot be read. */
  runs: ComputedRef<number | null>
  variesSteps: ComputedRef<boolean>
  start: () => Promise<void>
}

export function useSweep(request: RunRequest): SweepControls {
  const router = useRouter()
  const variables = variablesOf(request)
  const form = reactive({ name: request.options?.name ?? '', axes: [axisFor(variables[0])], oneLevel: true })
  const axes = computed(() =>
    form.axes.map((axis) => ({ ...variables.find(({ value }) => value === axis.variable)!, read: readAxis(axis) })),
  )
  const variesSteps = computed(() => axes.value.some(({ kind, name }) => kind === 'option' && name.endsWith('-step')))
  const runs = computed(
    () => axes.value.reduce((runs, { read }) => runs * ('count' in read ? read.count : 0), 1) || null,
  )

  function options(): SweepRequest['options'] {
    const { name: _name, ...given } = request.options ?? {}
    if (!variesSteps.value || !form.oneLevel) return given
    return { ...given, levels: 1, method: given.method === 'resolved' ? 'resolved' : 'uniform' }
  }

  async function start(): Promise<void> {
    const varied = axes.value.flatMap(({ kind, name, read }) =>
      'values' in read ? [{ kind, text: `${name}=${read.values}` }] : [],
    )
    const json = { ...request, options: options(), name: form.name.trim() || undefined, axes: varied }
    const { id } = await read(api.studies.$post({ json }))
    await router.push(`/studies/${id}`)
  }

  const choices = (axis?: AxisForm): Variable[] =>
    variables.filter(({ value }) => form.axes.every((other) => other === axis || other.variable !== value))
  return { form, choices, runs, variesSteps, start }
}
