<script setup lang="ts">
import { SearchX, Table2, Trash2 } from '@lucide/vue'
import { useRunQuery } from '../../composables/useRunQuery.ts'
import { isFiltered } from '../../lib/run-query.ts'
import EmptyState from '../ui/EmptyState.vue'

defineProps<{ bin: boolean }>()
const { query, clear } = useRunQuery()
</script>

<template>
  <EmptyState v-if="isFiltered(query)" :icon="SearchX" title="No run matches">
    Try fewer words, or take a filter away.
    <template #actions><button type="button" class="button" @click="clear">Clear search and filters</button></template>
  </EmptyState>
  <EmptyState v-else-if="bin" :icon="Trash2" title="No runs in the bin">
    Deleted runs wait here until you restore them or empty the bin.
  </EmptyState>
  <EmptyState v-else :icon="Table2" title="No runs yet">
    Every run is kept here with its model and settings, whether it starts in the app or at the command line.
    <template #actions>
      <RouterLink to="/examples" class="button primary">Solve an example</RouterLink>
      <RouterLink to="/editor" class="button">Write a model</RouterLink>
    </template>
  </EmptyState>
</template>
