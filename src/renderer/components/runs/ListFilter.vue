<script setup lang="ts" generic="T extends string">
import { computed } from 'vue'
import { asOptions } from '../../lib/fields.ts'
import CheckList from '../ui/CheckList.vue'
import PopoverButton from '../ui/PopoverButton.vue'

const { values } = defineProps<{
  label: string
  values: readonly T[]
  /** Shown when there are no values. */ hint?: string
}>()
const chosen = defineModel<T[]>({ required: true })
// A value that no run has any more must still be there to be unticked.
const options = computed(() => asOptions([...new Set([...values, ...chosen.value])]))
</script>

<template>
  <PopoverButton :label="chosen.length > 0 ? `${label} · ${chosen.length}` : label" :active="chosen.length > 0">
    <CheckList v-if="options.length > 0" v-model="chosen" label="Show only" :options="options" />
    <p v-else class="muted">{{ hint }}</p>
  </PopoverButton>
</template>
