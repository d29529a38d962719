<script setup lang="ts">
import { computed } from 'vue'
import { COLOUR_COUNT } from '../../../shared/charts/palette.ts'
import CheckList from '../ui/CheckList.vue'
import PopoverButton from '../ui/PopoverButton.vue'

/** For more states than there are colours. With none ticked, all are drawn. */
const { names } = defineProps<{ label: string; names: string[] }>()
const chosen = defineModel<number[]>({ required: true })
const options = computed(() => names.map((label, value) => ({ value, label })))
</script>

<template>
  <PopoverButton
    v-if="names.length > COLOUR_COUNT"
    :label="`${label} · ${chosen.length || 'all'}`"
    :active="chosen.length > 0"
  >
    <div class="states"><CheckList v-model="chosen" label="Show only" :options="options" /></div>
    <button type="button" class="button" @click="chosen = []">Show all {{ names.length }}</button>
  </PopoverButton>
</template>

<style scoped>
.states {
  max-height: 290px;
  padding: 0 var(--space-1);
  overflow: auto;
}
</style>
