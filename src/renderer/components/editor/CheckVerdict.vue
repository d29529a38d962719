<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import { computed } from 'vue'
import { divisionText, horizonText, periodText, SKIPPING_TITLES } from '../../../shared/analysis/check.ts'
import { formatNumber } from '../../../shared/format.ts'
import type { CheckReport } from '../../../solver/types.ts'
import DiagnosticList from '../run/DiagnosticList.vue'
import NoticeBox from '../ui/NoticeBox.vue'

const { report } = defineProps<{ report: CheckReport | null; pending: boolean; error: string | null }>()

const facts = computed(() => {
  if (!report?.model) return []
  const { model, timeScales, separation } = report
  const division = divisionText(report)
  return Object.entries({
    period: periodText(model),
    horizon: horizonText(model),
    'time scales': timeScales?.message,
    separation:
      separation &&
      `${separation.verdict}, δ = ${formatNumber(separation.ratio, 2)}; only the paper’s methods depend on it`,
    division: division && `${division} (only the paper’s methods need one)`,
  }).filter(([, text]) => text)
})
</script>

<template>
  <div class="stack" role="status" :aria-busy="pending">
    <NoticeBox v-if="error" tone="bad" title="The preview failed">{{ error }}</NoticeBox>
    <template v-else-if="report && report.status !== 'invalid'">
      <NoticeBox
        v-if="report.skipping"
        :tone="report.skipping.verdict === 'yes' ? 'good' : 'info'"
        :title="SKIPPING_TITLES[report.skipping.verdict]"
      >
        {{ report.skipping.message }}
        <template #actions
          ><LoaderCircle class="muted" :class="{ spin: pending }" :style="{ opacity: Number(pending) }"
        /></template>
      </NoticeBox>
      <DiagnosticList :diagnostics="report.diagnostics" />
      <dl class="card facts">
        <template v-for="[name, text] in facts" :key="name">
          <dt>{{ name }}</dt>
          <dd>{{ text }}</dd>
        </template>
      </dl>
    </template>
    <p v-else-if="pending" class="card row muted"><LoaderCircle class="spin" /> Marching the first periods…</p>
    <p v-else class="card muted">Once the model has no errors, its period, time scales and orbit show here.</p>
  </div>
</template>
