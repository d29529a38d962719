<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Study } from '../../../shared/records.ts'
import SensitivityPair from '../run/SensitivityPair.vue'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'

const { study } = defineProps<{ study: Study }>()
const options = computed(() =>
  study.points.filter(({ run }) => run?.sensitivities).map(({ index, label }) => ({ value: index, label })),
)
const chosen = ref<number>()
const point = computed({ get: () => chosen.value ?? options.value[0]?.value, set: (index) => (chosen.value = index) })
const run = computed(() => study.points[point.value]?.run)
</script>

<template>
  <PageSection v-if="run" title="Sensitivities">
    <template #controls><SelectField v-model="point" label="At" :options="options" inline /></template>
    <SensitivityPair :run="run" />
  </PageSection>
</template>
