<script setup lang="ts">
import { computed } from 'vue'
import { byGoal, labelOf } from '../../../shared/analysis/goals.ts'
import { budgetParts, marchedText } from '../../../shared/analysis/methods.ts'
import { countOf, formatDuration, formatNumber } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { DEFAULT_RTOL } from '../../lib/run-form.ts'
import { STATUSES } from '../../lib/status.ts'
import BudgetBar from './BudgetBar.vue'
import GoalResult from './GoalResult.vue'

const { run } = defineProps<{ run: StoredRun }>()

const goals = computed(() => byGoal(run))
const budget = computed(() => budgetParts(run))
const target = computed(() => {
  const { rtol, atol, levels } = run.options
  const relative = rtol ?? (atol === undefined ? DEFAULT_RTOL : 0)
  const parts = [relative && `${formatNumber(relative)} relative`, atol && `${formatNumber(atol)} absolute`]
  return levels || run.status === 'completed' ? null : `Target ${parts.filter(Boolean).join(' + ')}`
})
const facts = computed(() => {
  const last = run.levels.at(-1)
  return [
    target.value,
    last && `${run.method}, degree ${last.degree}`,
    marchedText(run),
    run.model?.untilSettled && run.model.horizon > 0 && `settled by t = ${formatNumber(run.model.horizon)}`,
    last && countOf(run.levels.length, 'level'),
    run.finishedAt && formatDuration(run.seconds),
  ].filter(Boolean)
})
</script>

<template>
  <div class="result card">
    <div class="stack tight">
      <GoalResult v-for="(goal, i) in goals" :key="i" :run="goal" :compact="goals.length > 1" />
      <p>
        {{
          goals.length > 1 && run.status === 'converged'
            ? 'Every error bar meets the target.'
            : STATUSES[run.status].meaning
        }}
      </p>
      <p class="row wrap muted">
        {{ facts.join(' · ') }}
        <RouterLink
          v-for="tag in run.tags"
          :key="tag"
          :to="{ path: '/runs', query: { tag } }"
          class="tag badge"
          title="Show all runs with this tag"
          >{{ tag }}</RouterLink
        >
      </p>
    </div>
    <BudgetBar v-if="budget.length > 0" :budget="budget" :goal="goals.length > 1 ? labelOf(run) : undefined" />
  </div>
</template>

<style scoped>
.result {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(max(340px, 40%), 1fr));
  gap: var(--space-4) var(--space-3);
  align-items: center;
}
.tag {
  text-decoration: none;
}
</style>
