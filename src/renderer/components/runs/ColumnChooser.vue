<script setup lang="ts">
import { Columns3 } from '@lucide/vue'
import { computed } from 'vue'
import { useRunColumns } from '../../composables/useRunColumns.ts'
import { COLUMNS, goalColumn, parameterColumn, type RunColumn } from '../../lib/run-columns.ts'
import CheckList from '../ui/CheckList.vue'
import PopoverButton from '../ui/PopoverButton.vue'

const { parameters, goals } = defineProps<{ parameters: string[]; goals: string[] }>()
const { keys, reset } = useRunColumns()
const toOption = ({ key, label }: RunColumn): { value: string; label: string } => ({ value: key, label })
const parameterOptions = computed(() => parameters.map(parameterColumn).map(toOption))
const goalOptions = computed(() => goals.map(goalColumn).map(toOption))
</script>

<template>
  <PopoverButton label="Columns" :icon="Columns3">
    <div class="lists">
      <CheckList v-model="keys" label="Of the run" :options="COLUMNS.map(toOption)" />
      <CheckList v-if="goals.length > 0" v-model="keys" label="Goals" :options="goalOptions" />
      <CheckList v-if="parameters.length > 0" v-model="keys" label="Parameters" :options="parameterOptions" />
    </div>
    <button type="button" class="button" @click="reset">Reset the columns</button>
  </PopoverButton>
</template>

<style scoped>
.lists {
  display: flex;
  gap: var(--space-5);
  max-height: 340px;
  padding: 0 var(--space-1);
  overflow: auto;
}
</style>
