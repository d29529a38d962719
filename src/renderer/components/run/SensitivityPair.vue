<script setup lang="ts">
import { computed } from 'vue'
import type { SensitiveRun } from '../../../shared/analysis/sensitivities.ts'
import { sensitivityFigure } from '../../../shared/figures/sensitivities.ts'
import { sensitivityTable } from '../../../shared/report/tables.ts'
import FigureChart from '../chart/FigureChart.vue'
import DataTable from '../ui/DataTable.vue'

const { run } = defineProps<{ run: SensitiveRun }>()
const figure = computed(() => ({ ...sensitivityFigure(run), title: 'Ranked by effect on the goal' }))
// The figure's caption, right beside it, says what they are derivatives of.
const table = computed(() => ({ ...sensitivityTable(run), title: 'Derivatives', caption: '' }))
</script>

<template>
  <div class="pairs">
    <FigureChart :figure="figure" :height="150" />
    <DataTable :table="table" />
  </div>
</template>
