<script setup lang="ts">
import { hasData } from '../../../shared/figures/data.ts'
import type { Figure } from '../../../shared/figures/types.ts'
import FigureChart from './FigureChart.vue'

defineProps<{ figures: Figure[]; height?: number }>()
</script>

<template>
  <div class="pairs">
    <FigureChart v-for="figure in figures.filter(hasData)" :key="figure.id" :figure="figure" :height="height" />
  </div>
</template>
