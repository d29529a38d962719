<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import type { DraftRow } from '../../../shared/drafts.ts'
import { countOf } from '../../../shared/format.ts'
import { useDraft } from '../../composables/useDraft.ts'
import { useNotices } from '../../composables/useNotices.ts'
import { NEVER, useResource } from '../../composables/useResource.ts'
import { api, read } from '../../lib/api.ts'
import { formatDate } from '../../lib/dates.ts'
import { fetchDraft, sendDraft } from '../../lib/drafts.ts'
import IconButton from '../ui/IconButton.vue'

defineEmits<{ pick: [id: string] }>()

const { id: current } = useDraft()
const { say, guarded } = useNotices()
const { data, error, reload } = useResource(() => read(api.drafts.$get()), { staleOn: NEVER })
const drafts = computed(() => data.value?.filter(({ id }) => id !== current.value))

function about({ title, lines, keptAt }: DraftRow): string {
  return [keptAt && formatDate(keptAt), countOf(lines, 'line'), title].filter(Boolean).join(' · ')
}

const forget = guarded(async ({ id, fileName }: DraftRow) => {
  const draft = await fetchDraft(id)
  await api.drafts[':id'].$delete({ param: { id } })
  const undo = guarded(() => sendDraft({ id, draft }).then(reload))
  say(`The draft “${fileName}” was removed.`, { label: 'Undo', run: undo })
  await reload()
})
</script>

<template>
  <p v-if="error" class="problem">{{ error }}</p>
  <p v-else-if="drafts?.length === 0" class="muted">A draft is kept here when another model takes its place.</p>
  <ul v-else aria-label="Recent drafts">
    <li v-for="draft in drafts" :key="draft.id" class="row">
      <button type="button" class="menu-item grow" @click="$emit('pick', draft.id)">
        <span class="grow">
          <span class="truncate">{{ draft.fileName }}</span>
          <span class="small muted truncate">{{ about(draft) }}</span>
        </span>
        <span v-if="draft.unsaved" class="badge">unsaved</span>
      </button>
      <IconButton :icon="X" :label="`Remove ${draft.fileName} from the list`" @click="forget(draft)" />
    </li>
  </ul>
</template>

<style scoped>
ul {
  width: 400px;
  max-height: 380px;
  overflow: auto;
}

.menu-item {
  height: auto;
  padding-block: var(--space-1);
}

.truncate {
  display: block;
}
</style>
