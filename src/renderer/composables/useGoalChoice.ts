import { computed, ref, type ComputedRef, type WritableComputedRef } from 'vue'
import { goalChoices, type RunWithGoals } from '../../shared/analysis/goals.ts'

export interface GoalChoice {
  /** Empty unless some run has several goals. */
  goals: ComputedRef<string[]>
  /** The first, until another is chosen. */
  goal: WritableComputedRef<string | undefined>
}

export function useGoalChoice(runs: () => RunWithGoals[]): GoalChoice {
  const goals = computed(() => goalChoices(runs()))
  const chosen = ref<string>()
  const goal = computed({
    get: () => goals.value.find((label) => label === chosen.value) ?? goals.value.at(0),
    set: (label) => (chosen.value = label),
  })
  return { goals, goal }
}
