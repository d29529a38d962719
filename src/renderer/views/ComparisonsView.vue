<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { countOf } from '../../shared/format.ts'
import type { Comparison } from '../../shared/records.ts'
import NoComparison from '../components/compare/NoComparison.vue'
import IconButton from '../components/ui/IconButton.vue'
import ListEntry from '../components/ui/ListEntry.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PendingState from '../components/ui/PendingState.vue'
import { useNotices } from '../composables/useNotices.ts'
import { useResource } from '../composables/useResource.ts'
import { api, read } from '../lib/api.ts'

const { data: comparisons, error, reload } = useResource(() => read(api.comparisons.$get()))
const { data: binned } = useResource(() => read(api.runs.ids.$post({ json: { bin: true } })))
const inBin = ({ runIds }: Comparison): number => runIds.filter((id) => binned.value?.includes(id)).length
const { say, guarded } = useNotices()

const remove = guarded(async ({ id, name, notes, runIds }: Comparison) => {
  await api.comparisons[':id'].$delete({ param: { id } })
  const undo = guarded(() => api.comparisons.$post({ json: { name, notes, runIds } }))
  say(`“${name}” was deleted. Its runs are kept.`, { label: 'Undo', run: undo })
})
</script>

<template>
  <PageFrame title="Comparisons">
    <PendingState v-if="error || !comparisons" what="the comparisons" :error="error" @retry="reload" />
    <NoComparison v-else-if="comparisons.length === 0" title="No saved comparisons" />
    <ul v-else class="card flush">
      <ListEntry
        v-for="one in comparisons"
        :key="one.id"
        :name="one.name"
        :to="`/comparisons/${one.id}`"
        :about="one.notes"
        :created-at="one.createdAt"
      >
        <span v-if="inBin(one) > 0" class="badge" data-tone="warn">{{ inBin(one) }} in the bin</span>
        <span class="badge">{{ countOf(one.runIds.length, 'run') }}</span>
        <template #action><IconButton :icon="Trash2" :label="`Delete ${one.name}`" @click="remove(one)" /></template>
      </ListEntry>
    </ul>
  </PageFrame>
</template>
