<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import { formatNumber, typeset } from '../../../shared/format.ts'
import type { CheckReport, Separation } from '../../../solver/types.ts'
import type { Tone } from '../../lib/status.ts'
import DiagnosticList from '../run/DiagnosticList.vue'
import NoticeBox from '../ui/NoticeBox.vue'

defineProps<{ report: CheckReport | null; pending: boolean; error: string | null }>()

const VERDICTS: Record<Separation['verdict'], { tone: Tone; title: string }> = {
  strong: { tone: 'good', title: 'Strong separation of scales' },
  moderate: { tone: 'info', title: 'Moderate separation of scales' },
  weak: { tone: 'warn', title: 'Weak separation of scales' },
  none: { tone: 'warn', title: 'No separation of scales' },
}
const brief = (value: number): string => typeset(formatNumber(value, 2))
</script>

<template>
  <div class="stack" role="status" :aria-busy="pending">
    <NoticeBox v-if="error" tone="bad" title="The preview failed">{{ error }}</NoticeBox>
    <template v-else-if="report">
      <NoticeBox v-if="report.separation" v-bind="VERDICTS[report.separation.verdict]">
        <p>{{ report.separation.message }}</p>
        <p class="small muted">
          Fast states settle in {{ brief(report.separation.relaxationTime) }}, slow states change in
          {{ brief(report.separation.slowTime) }}; ratio δ = {{ brief(report.separation.ratio) }}.
        </p>
        <template #actions><LoaderCircle class="spin muted" :style="{ opacity: Number(pending) }" /></template>
      </NoticeBox>
      <DiagnosticList :diagnostics="report.diagnostics" />
    </template>
    <p v-else-if="pending" class="card row muted"><LoaderCircle class="spin" /> Finding the orbit at the start…</p>
    <p v-else class="card muted">Once the model has no errors, its orbit and the separation of its scales show here.</p>
  </div>
</template>
