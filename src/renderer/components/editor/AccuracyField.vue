<script setup lang="ts">
import { computed } from 'vue'
import { useDraft } from '../../composables/useDraft.ts'
import { parseNumber } from '../../lib/fields.ts'
import { DEFAULT_RTOL } from '../../lib/run-form.ts'
import SelectField from '../ui/SelectField.vue'

const CUSTOM = 'custom'
const STEPS = [2, 3, 4, 5, 6, 7, 8, 9, 10].map((digits) => ({
  value: `1e-${digits}`,
  label: `${digits} digits (relative bar 1e-${digits})`,
}))

const { draft, changeForm } = useDraft()
const accuracy = computed({
  get() {
    const { rtol, atol } = draft.value.form
    const step = STEPS.find(({ value }) => Number(value) === (parseNumber(rtol) ?? DEFAULT_RTOL))
    return step && !atol?.trim() ? step.value : CUSTOM
  },
  set: (rtol) => changeForm({ rtol, atol: '' }),
})
const options = computed(() =>
  accuracy.value === CUSTOM ? [...STEPS, { value: CUSTOM, label: 'As set in the expert options' }] : STEPS,
)
</script>

<template>
  <SelectField v-model="accuracy" label="Accuracy" :options="options" />
</template>
