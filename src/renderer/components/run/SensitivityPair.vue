<script setup lang="ts">
import { computed } from 'vue'
import type { SensitiveRun } from '../../../shared/analysis/sensitivities.ts'
import { sensitivityFigure } from '../../../shared/figures/sensitivities.ts'
import { sensitivityTable } from '../../../shared/report/tables.ts'
import FigureChart from '../chart/FigureChart.vue'
import DataTable from '../ui/DataTable.vue'

const { run } = defineProps<{ run: SensitiveRun }>()
const AXIS_PIXELS = 90
/** With less, the axis would leave out some of the names. */
const BAR_PIXELS = 22

const figure = computed(() => ({ ...sensitivityFigure(run), title: 'Ranked by effect on the goal' }))
// The figure's caption, right beside it, says what they are derivatives of.
const table = computed(() => ({ ...sensitivityTable(run), title: 'Derivatives', caption: '' }))
</script>

<template>
  <div class="pairs">
    <FigureChart :figure="figure" :height="AXIS_PIXELS + BAR_PIXELS * table.rows.length" />
    <DataTable :table="table" />
  </div>
</template>
