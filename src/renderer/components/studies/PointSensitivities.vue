<script setup lang="ts">
import { computed, ref } from 'vue'
import { forGoal } from '../../../shared/analysis/goals.ts'
import type { Study } from '../../../shared/records.ts'
import SensitivityPair from '../run/SensitivityPair.vue'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'

const { study } = defineProps<{ study: Study; goal?: string }>()
const options = computed(() =>
  study.points.filter(({ run }) => run?.sensitivities).map(({ index, label }) => ({ value: index, label })),
)
const chosen = ref<number>()
const point = computed({ get: () => chosen.value ?? options.value[0]?.value, set: (index) => (chosen.value = index) })
const run = computed(() => study.points[point.value]?.run)
</script>

<template>
  <PageSection v-if="run" title="Sensitivities">
    <template #controls
      ><span v-if="goal" class="muted"
        >Of <code>{{ goal }}</code>, as chosen above.</span
      ><SelectField v-model="point" label="At" :options="options" inline
    /></template>
    <SensitivityPair :run="forGoal(run, goal)" />
  </PageSection>
</template>
