<script setup lang="ts">
import { computed } from 'vue'
import { roundRun } from '../../../shared/analysis/result.ts'
import { countOf, formatDuration, formatNumber, typeset } from '../../../shared/format.ts'
import { isActive, isSuccess, type StoredRun } from '../../../shared/records.ts'
import { DEFAULT_RTOL } from '../../lib/run-form.ts'
import { STATUSES } from '../../lib/status.ts'
import BudgetBar from './BudgetBar.vue'

const { run } = defineProps<{ run: StoredRun }>()

const rounded = computed(() => roundRun(run))
const standing = computed(() => {
  if (run.result === null || isSuccess(run.status)) return ''
  return isActive(run.status) ? 'so far' : 'best value, not converged'
})
const target = computed(() => {
  const { rtol, atol, levels } = run.options
  const relative = rtol ?? (atol === undefined ? DEFAULT_RTOL : 0)
  const parts = [relative && `${formatNumber(relative)} relative`, atol && `${formatNumber(atol)} absolute`]
  return levels || run.status === 'completed' ? null : `Target ${parts.filter(Boolean).join(' + ')}`
})
const facts = computed(() => {
  const last = run.levels.at(-1)
  const method = run.method === 'resolved' ? 'every period resolved' : run.method
  return [
    target.value,
    last && `${method}, degree ${last.degree}`,
    last && countOf(run.levels.length, 'level'),
    run.finishedAt && formatDuration(run.seconds),
  ].filter(Boolean)
})
</script>

<template>
  <div class="result card">
    <div class="stack tight">
      <div class="row">
        <code class="goal truncate">{{ run.model?.goal.text ?? 'goal' }}</code>
        <span v-if="standing" class="badge" data-tone="warn">{{ standing }}</span>
      </div>
      <p v-if="run.result === null" class="value muted">{{ isActive(run.status) ? 'No estimate yet' : 'No result' }}</p>
      <p v-else class="value">
        <span class="number">{{ typeset(rounded.value) }}</span>
        <span v-if="rounded.bar" class="bar number">{{ ' ' }}± {{ typeset(rounded.bar) }}</span>
      </p>
      <p>
        {{ STATUSES[run.status].meaning }}
        <template v-if="run.result !== null && !rounded.bar">This value has no error bar.</template>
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
    <BudgetBar v-if="run.budget && rounded.bar" :budget="run.budget" />
  </div>
</template>

<style scoped>
.result {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(max(340px, 40%), 1fr));
  gap: var(--space-4) var(--space-3);
  align-items: center;
}
.goal {
  font-size: var(--text-m);
}
.tag {
  text-decoration: none;
}
.value {
  font-size: var(--text-xxl);
  font-weight: 600;
  letter-spacing: -0.02em;
  line-height: 1.3;
}
.bar {
  color: var(--muted);
  font-size: var(--text-xl);
  font-weight: 500;
  white-space: pre;
}
</style>
