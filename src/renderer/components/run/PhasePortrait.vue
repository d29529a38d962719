<script setup lang="ts">
import { computed, ref } from 'vue'
import { phaseFigure } from '../../../shared/figures/solution.ts'
import type { ModelSummary, OrbitRecord } from '../../../solver/types.ts'
import FigureChart from '../chart/FigureChart.vue'
import SelectField from '../ui/SelectField.vue'

const { model, orbit } = defineProps<{ model: ModelSummary; orbit: OrbitRecord }>()
const across = ref(0)
const up = ref(1)
const options = computed(() => model.fast.map((label, value) => ({ value, label })))
const figure = computed(() => phaseFigure(model, [orbit], across.value, up.value))
</script>

<template>
  <FigureChart :figure="figure">
    <div v-if="model.fast.length > 2" class="row">
      <SelectField v-model="across" label="Across" :options="options" inline />
      <SelectField v-model="up" label="Up" :options="options" inline />
    </div>
  </FigureChart>
</template>
