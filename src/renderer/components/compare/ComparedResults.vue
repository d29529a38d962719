<script setup lang="ts">
import { TriangleAlert, X } from '@lucide/vue'
import { computed } from 'vue'
import { agreement, disagreements } from '../../../shared/analysis/agreement.ts'
import { byGoal, labelOf, statementOf } from '../../../shared/analysis/goals.ts'
import { runLabels } from '../../../shared/analysis/labels.ts'
import { resultText } from '../../../shared/analysis/result.ts'
import { formatCount, formatDuration } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { resultRows } from '../../../shared/report/comparison-tables.ts'
import RunLink from '../runs/RunLink.vue'
import IconButton from '../ui/IconButton.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import StatusBadge from '../ui/StatusBadge.vue'

const { runs } = defineProps<{ runs: StoredRun[] }>()
defineEmits<{ remove: [id: string] }>()

const labels = computed(() => runLabels(runs))
const pairs = computed(() => disagreements(runs))
const rows = computed(() => resultRows(runs))
const spans = computed(() => runs.map((run) => byGoal(run).length))
const verdict = computed(() => agreement(runs))
</script>

<template>
  <NoticeBox v-if="pairs.length > 0" tone="bad" title="Results disagree by more than their bars allow">
    <p v-for="{ message } in pairs" :key="message">{{ message }}</p>
  </NoticeBox>
  <NoticeBox v-if="verdict.unchecked.length > 0" tone="warn" title="Not all results can be checked">
    <p v-for="message in verdict.unchecked" :key="message">{{ message }}</p>
  </NoticeBox>
  <NoticeBox v-if="verdict.confirmed" tone="good"
    >The runs that solve the same problem agree within their bars.</NoticeBox
  >
  <div class="card flush">
    <table class="table" aria-label="Results">
      <thead>
        <tr>
          <th scope="col">Run</th>
          <th scope="col">Status</th>
          <th scope="col">Method</th>
          <th scope="col">Goal</th>
          <th scope="col" class="number">Result</th>
          <th scope="col" class="number">Effort</th>
          <th scope="col" class="number">Time</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ run, place: i, first, opposed }, row) in rows" :key="row">
          <th v-if="first" scope="row" class="name" :rowspan="spans[i]">
            <div class="row">
              <span class="muted">{{ i + 1 }}</span><RunLink :run="run" :label="labels[i]" />
            </div>
          </th>
          <td v-if="first" :rowspan="spans[i]"><StatusBadge :status="run.status" /></td>
          <td v-if="first" :rowspan="spans[i]" class="muted">{{ run.method }}</td>
          <td>
            <code :title="statementOf(run)">{{ labelOf(run) }}</code>
          </td>
          <td class="number">
            <span v-if="opposed.length > 0" class="badge" data-tone="bad"><TriangleAlert />disagrees</span>
            {{ resultText(run) }}
          </td>
          <td v-if="first" :rowspan="spans[i]" class="number">{{ formatCount(run.effort) }}</td>
          <td v-if="first" :rowspan="spans[i]" class="number">{{ formatDuration(run.seconds) }}</td>
          <td v-if="first" :rowspan="spans[i]" class="control">
            <IconButton
              :icon="X"
              :label="`Take ${labels[i]} out`"
              :disabled="runs.length < 2"
              @click="$emit('remove', run.id)"
            />
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.name {
  width: 40%;
  max-width: 0;
}
.table .control {
  width: 0;
  padding: 2px var(--space-2);
}
</style>
