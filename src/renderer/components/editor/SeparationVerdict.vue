<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import { formatNumber } from '../../../shared/format.ts'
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
const brief = (value: number, digits = 2): string => formatNumber(value, digits)
</script>

<template>
  <div class="stack" role="status" :aria-busy="pending">
    <NoticeBox v-if="error" tone="bad" title="The preview failed">{{ error }}</NoticeBox>
    <template v-else-if="report && report.status !== 'invalid'">
      <NoticeBox v-if="report.separation" v-bind="VERDICTS[report.separation.verdict]">
        <p>{{ report.separation.message }}</p>
        <p class="small muted">
          Ratio δ = {{ brief(report.separation.ratio)
          }}<template v-if="report.multipliers.length > 0"
            >, largest multiplier {{ brief(report.multipliers[0].modulus, 4) }}</template
          >
        </p>
        <template #actions
          ><LoaderCircle class="muted" :class="{ spin: pending }" :style="{ opacity: Number(pending) }"
        /></template>
      </NoticeBox>
      <DiagnosticList :diagnostics="report.diagnostics" />
    </template>
    <p v-else-if="pending" class="card row muted"><LoaderCircle class="spin" /> Finding the orbit at the start…</p>
    <p v-else class="card muted">Once the model has no errors, its orbit and the separation of its scales show here.</p>
  </div>
</template>
