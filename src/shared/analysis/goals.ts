/** A run's goals, and the run as each of them sees it. */
import type { GoalResult, Run } from '../../solver/types.ts'

export type RunWithGoals = Pick<Run, 'model' | 'goals' | 'result' | 'errorBar' | 'sensitivities'>
type Written = Pick<GoalResult, 'name' | 'text'>

/** A run of version 0.1, or one that has not come to its end, knows only its first goal. */
export function goalsOf({ model, goals, result, errorBar, sensitivities }: RunWithGoals): GoalResult[] {
  const first = goals ? goals.at(0) : model && { name: null, text: model.goal.text }
  return first ? [{ ...first, result, errorBar, sensitivities }, ...(goals ?? []).slice(1)] : []
}

/** What a goal is known by, in a column or a choice, and from one run to another. */
export function goalLabel({ name, text }: Written): string {
  return name ?? text
}

/** As it is written in a model: `peak = max(u)`. */
export function goalStatement({ name, text }: Written): string {
  return name === null ? text : `${name} = ${text}`
}

export function goalLabels(runs: RunWithGoals[]): string[] {
  return [...new Set(runs.flatMap(goalsOf).map(goalLabel))]
}

/** The labels to choose from: none, unless some run has more than one goal. */
export function goalChoices(runs: RunWithGoals[]): string[] {
  return runs.some((run) => goalsOf(run).length > 1) ? goalLabels(runs) : []
}

/** The run with only the goal of that label, and with no result if it has no such goal. Without a label, the first. */
export function forGoal<Whole extends RunWithGoals>(run: Whole, label?: string): Whole {
  const goals = goalsOf(run)
  const goal = label === undefined ? goals.at(0) : goals.find((each) => goalLabel(each) === label)
  if (goal && goals.length === 1) return run
  const { result = null, errorBar = null, sensitivities } = goal ?? {}
  return { ...run, goals: goal ? [goal] : [], result, errorBar, sensitivities }
}

/** One run for each goal, in order. A run whose model could not be read stands for itself. */
export function byGoal<Whole extends RunWithGoals>(run: Whole): Whole[] {
  const goals = goalsOf(run)
  if (goals.length < 2) return [run]
  return goals.map((goal) => {
    const { result, errorBar, sensitivities } = goal
    return { ...run, goals: [goal], result, errorBar, sensitivities }
  })
}

/** The label of a run's first goal. */
export function labelOf(run: RunWithGoals): string {
  return goalLabels([run]).at(0) ?? 'goal'
}

/** The statement of a run's first goal. */
export function statementOf(run: RunWithGoals): string {
  return goalsOf(run).map(goalStatement).at(0) ?? 'goal'
}

/** The id of a figure or table of one goal. The first goal's is the plain one. */
export function goalId(id: string, labels: string[], label?: string): string {
  const place = label === undefined ? 0 : labels.indexOf(label)
  return place > 0 ? `${id}-goal-${place + 1}` : id
}
