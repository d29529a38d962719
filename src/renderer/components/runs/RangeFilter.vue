<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed, reactive } from 'vue'
import { formatNumber } from '../../../shared/format.ts'
import { asOptions, numberProblem, parseNumber } from '../../lib/fields.ts'
import type { ParameterRange } from '../../lib/run-query.ts'
import IconButton from '../ui/IconButton.vue'
import PopoverButton from '../ui/PopoverButton.vue'
import SelectField from '../ui/SelectField.vue'
import TextField from '../ui/TextField.vue'

const { names } = defineProps<{ names: string[] }>()
const ranges = defineModel<ParameterRange[]>({ required: true })
const form = reactive({ name: '', min: '', max: '' })
const name = computed({ get: () => form.name || names[0], set: (value) => (form.name = value) })
const without = (name: string): ParameterRange[] => ranges.value.filter((range) => range.name !== name)

function describe({ name, min, max }: ParameterRange): string {
  return [min !== undefined && formatNumber(min), name, max !== undefined && formatNumber(max)]
    .filter(Boolean)
    .join(' ≤ ')
}

function apply(): void {
  if (numberProblem(form.min) || numberProblem(form.max)) return
  ranges.value = [...without(name.value), { name: name.value, min: parseNumber(form.min), max: parseNumber(form.max) }]
}
</script>

<template>
  <PopoverButton :label="ranges.length > 0 ? `Parameter · ${ranges.length}` : 'Parameter'" :active="ranges.length > 0">
    <form v-if="names.length > 0" class="stack" @submit.prevent="apply">
      <SelectField v-model="name" label="Parameter" :options="asOptions(names)" />
      <div class="fields">
        <TextField v-model="form.min" label="At least" :problem="numberProblem(form.min)" />
        <TextField v-model="form.max" label="At most" :problem="numberProblem(form.max)" />
      </div>
      <button class="button">Apply the range</button>
    </form>
    <p v-else class="muted">No run has parameters yet.</p>
    <div v-for="range in ranges" :key="range.name" class="row">
      <span class="grow">{{ describe(range) }}</span>
      <IconButton :icon="X" :label="`Remove the range of ${range.name}`" @click="ranges = without(range.name)" />
    </div>
  </PopoverButton>
</template>

<style scoped>
form {
  width: 272px;
}
</style>
