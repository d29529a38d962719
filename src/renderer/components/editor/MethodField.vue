<script setup lang="ts">
import type { Method } from '../../../solver/types.ts'
import { useDraft } from '../../composables/useDraft.ts'
import SelectField from '../ui/SelectField.vue'

const METHODS: { value: Method; label: string }[] = [
  { value: 'auto', label: 'Automatic' },
  { value: 'envelope', label: 'Envelope: skips periods' },
  { value: 'resolved', label: 'Resolved: every period' },
  { value: 'adaptive', label: 'The paper’s, adaptive' },
  { value: 'uniform', label: 'The paper’s, uniform' },
]
const { draft, changeForm } = useDraft()
</script>

<template>
  <SelectField
    label="Method"
    :options="METHODS"
    :model-value="draft.form.method"
    @update:model-value="changeForm({ method: $event })"
  />
</template>
