<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { axisFor, readAxis, type AxisForm, type Spacing, type Variable } from '../../lib/sweep-form.ts'
import IconButton from '../ui/IconButton.vue'
import SelectField from '../ui/SelectField.vue'
import TextField from '../ui/TextField.vue'

const { variables } = defineProps<{ variables: Variable[]; removable: boolean }>()
defineEmits<{ remove: [] }>()
const axis = defineModel<AxisForm>({ required: true })

const SPACINGS: { value: Spacing; label: string }[] = [
  { value: 'linear', label: 'linear range' },
  { value: 'log', label: 'logarithmic range' },
  { value: 'list', label: 'list' },
]
const variable = computed({
  get: () => axis.value.variable,
  set: (chosen) => (axis.value = axisFor(variables.find(({ value }) => value === chosen)!)),
})
const problem = computed(() => readAxis(axis.value).problem)
</script>

<template>
  <div class="axis" role="group">
    <SelectField v-model="variable" label="Vary" :options="variables" />
    <SelectField v-model="axis.spacing" label="Over a" :options="SPACINGS" />
    <div v-if="axis.spacing === 'list'" class="list"><TextField v-model="axis.list" label="Values" code /></div>
    <template v-else>
      <TextField v-model="axis.from" label="From" code />
      <TextField v-model="axis.to" label="To" code />
      <TextField v-model="axis.count" label="How many" code />
    </template>
    <IconButton :icon="X" label="Do not vary this" :disabled="!removable" @click="$emit('remove')" />
    <p v-if="problem" class="small problem" role="alert">{{ problem }}</p>
  </div>
</template>

<style scoped>
.axis {
  display: grid;
  grid-template-columns: 3fr 3fr 2fr 2fr 76px auto;
  align-items: end;
  gap: var(--space-1) var(--space-2);
}
.list {
  grid-column: span 3;
}
.problem {
  grid-column: 1 / -1;
}
</style>
