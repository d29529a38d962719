<script setup lang="ts">
import { computed } from 'vue'
import { statementOf } from '../../../shared/analysis/goals.ts'
import { roundRun } from '../../../shared/analysis/result.ts'
import { typeset } from '../../../shared/format.ts'
import { isActive, isSuccess, type StoredRun } from '../../../shared/records.ts'

/** Shows the run's first goal. `compact` is for one of several. */
const { run } = defineProps<{ run: StoredRun; compact: boolean }>()

const rounded = computed(() => roundRun(run))
const standing = computed(() => {
  if (run.result === null || isSuccess(run.status)) return ''
  return isActive(run.status) ? 'so far' : 'best value, not converged'
})
</script>

<template>
  <div :class="compact ? 'compact' : 'stack tight'">
    <div class="row">
      <code class="goal truncate" :title="statementOf(run)">{{ statementOf(run) }}</code>
      <span v-if="standing" class="badge" data-tone="warn">{{ standing }}</span>
    </div>
    <p v-if="run.result === null" class="value muted">{{ isActive(run.status) ? 'No estimate yet' : 'No result' }}</p>
    <p v-else class="value">
      <span class="number">{{ typeset(rounded.value) }}</span>
      <span v-if="rounded.bar" class="bar number">{{ ' ' }}± {{ typeset(rounded.bar) }}</span>
    </p>
    <p v-if="run.result !== null && !rounded.bar">This value has no error bar.</p>
  </div>
</template>

<style scoped>
.goal {
  font-size: var(--text-m);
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
.compact {
  margin-bottom: var(--space-1);
}
.compact .value {
  font-size: var(--text-xl);
}
.compact .bar {
  font-size: var(--text-l);
}
</style>
