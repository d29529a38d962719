<script setup lang="ts">
import { Star, X } from '@lucide/vue'
import { onKeyStroke, useTimeoutFn } from '@vueuse/core'
import { ref, useTemplateRef, watch } from 'vue'
import { RUN_METHODS, RUN_STATUSES } from '../../../shared/records.ts'
import { useResource } from '../../composables/useResource.ts'
import { useRunQuery } from '../../composables/useRunQuery.ts'
import { api, read } from '../../lib/api.ts'
import { isTyping } from '../../lib/keys.ts'
import { isFiltered } from '../../lib/run-query.ts'
import IconButton from '../ui/IconButton.vue'
import ColumnChooser from './ColumnChooser.vue'
import ListFilter from './ListFilter.vue'
import RangeFilter from './RangeFilter.vue'

const { bin } = defineProps<{ bin: boolean }>()

const TYPING_PAUSE_MS = 150
const { query, change, clear } = useRunQuery()
const { data: facets } = useResource(() => read((bin ? api.runs.bin : api.runs).facets.$get()))

const field = useTemplateRef('field')
const search = ref(query.value.search)
const pause = useTimeoutFn(() => change({ search: search.value }), TYPING_PAUSE_MS, { immediate: false })
watch(query, () => pause.isPending.value || (search.value = query.value.search))
onKeyStroke('/', (event) => {
  if (isTyping(event)) return
  event.preventDefault()
  field.value?.focus()
})
</script>

<template>
  <div class="filters row wrap" role="search">
    <input
      ref="field"
      v-model="search"
      type="search"
      class="input"
      aria-label="Search"
      placeholder="Search names, tags, notes"
      @input="pause.start()"
    />
    <ListFilter
      label="Model"
      :values="facets?.models ?? []"
      :model-value="query.models"
      @update:model-value="change({ models: $event })"
    />
    <ListFilter
      label="Status"
      :values="RUN_STATUSES"
      :model-value="query.statuses"
      @update:model-value="change({ statuses: $event })"
    />
    <ListFilter
      label="Method"
      :values="RUN_METHODS"
      :model-value="query.methods"
      @update:model-value="change({ methods: $event })"
    />
    <ListFilter
      label="Tag"
      hint="No run has a tag yet. Select runs to tag them."
      :values="facets?.tags ?? []"
      :model-value="query.tags"
      @update:model-value="change({ tags: $event })"
    />
    <RangeFilter
      :names="facets?.parameters ?? []"
      :model-value="query.parameters"
      @update:model-value="change({ parameters: $event })"
    />
    <IconButton
      :icon="Star"
      label="Starred only"
      :class="{ active: query.starred }"
      :aria-pressed="query.starred"
      @click="change({ starred: !query.starred })"
    />
    <span v-if="query.studyId" class="badge" data-tone="info">of one study</span>
    <button v-if="isFiltered(query)" type="button" class="button quiet" @click="clear"><X /> Clear</button>
    <span class="push" />
    <ColumnChooser :goals="facets?.goals ?? []" :parameters="facets?.parameters ?? []" />
  </div>
</template>

<style scoped>
.filters {
  padding: var(--space-2) var(--space-5);
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}
.input {
  flex: 1 1 120px;
  max-width: 280px;
}
</style>
