import type { RunRequest } from '../../shared/records.ts'
import type { ModelSummary, Run } from '../../solver/types.ts'

/** A run of which nothing has been computed yet. */
export function blankRun({ options = {} }: RunRequest): Run {
  return {
    id: null,
    name: options.name ?? '',
    status: 'queued',
    method: options.method === undefined || options.method === 'auto' ? 'envelope' : options.method,
    model: null,
    parameters: {},
    result: null,
    errorBar: null,
    budget: null,
    levels: [],
    work: { microSteps: 0, evaluations: 0 },
    seconds: 0,
    diagnostics: [],
  }
}

export function modelNameOf(request: Pick<RunRequest, 'fileName'>, model: ModelSummary | null): string {
  return model?.title || request.fileName || 'Untitled model'
}

export function runNameOf(request: RunRequest, model: ModelSummary | null): string {
  return request.options?.name?.trim() || modelNameOf(request, model)
}
