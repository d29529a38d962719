<script setup lang="ts">
import { ArchiveRestore, Pencil, RotateCw, SquarePen, StickyNote, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import type { RunRow } from '../../../shared/records.ts'
import { useRunActions } from '../../composables/useRunActions.ts'
import type { RunColumn } from '../../lib/run-columns.ts'
import ActionMenu from '../ui/ActionMenu.vue'
import StatusBadge from '../ui/StatusBadge.vue'
import RunLink from './RunLink.vue'
import StarButton from './StarButton.vue'

const { run } = defineProps<{ run: RunRow; columns: RunColumn[]; selected: boolean }>()
defineEmits<{ toggle: [extend: boolean] }>()

const MOST_TAGS = 3
const { describe, openInEditor, rerun, bin, restore } = useRunActions()
const actions = computed(() => [
  { label: 'Name, tags and notes…', icon: Pencil, run: () => describe(run) },
  { label: 'Open in the editor', icon: SquarePen, run: () => openInEditor(run.id) },
  { label: 'Run again', icon: RotateCw, run: () => rerun(run.id) },
  run.deletedAt
    ? { label: 'Restore', icon: ArchiveRestore, run: () => restore([run.id]) }
    : { label: 'Move to the bin', icon: Trash2, run: () => bin([run.id]) },
])
</script>

<template>
  <tr :class="{ current: selected }">
    <td class="control">
      <label class="check">
        <input
          type="checkbox"
          :checked="selected"
          :aria-label="`Select ${run.name}`"
          @click="$emit('toggle', $event.shiftKey)"
        />
      </label>
    </td>
    <td class="control"><StarButton :run="run" /></td>
    <td>
      <div class="row">
        <RunLink :run="run" in-bin />
        <span v-if="run.notes" class="row muted" role="img" :title="run.notes"><StickyNote /></span>
        <span v-if="run.tags.length > 0" class="tags" :title="run.tags.join(', ')">
          <span v-for="tag in run.tags.slice(0, MOST_TAGS)" :key="tag" class="tag badge">{{ tag }}</span>
          <span v-if="run.tags.length > MOST_TAGS" class="badge">+{{ run.tags.length - MOST_TAGS }}</span>
        </span>
      </div>
    </td>
    <td v-for="column in columns" :key="column.key" class="truncate" :class="column.numeric ? 'number' : 'muted'">
      <StatusBadge v-if="column.key === 'status'" :status="run.status" />
      <span v-else :title="column.text(run)">{{ column.text(run) }}</span>
    </td>
    <td class="control"><ActionMenu :label="`Actions for ${run.name}`" :actions="actions" /></td>
  </tr>
</template>

<style scoped>
tr:hover:not(.current) {
  background: var(--page);
}
/* They get the room that the name leaves, and at least enough to show that there are some. The rest wrap out of sight. */
.tags {
  display: flex;
  flex: 1 0 40px;
  flex-wrap: wrap;
  gap: var(--space-1);
  min-width: 0;
  height: 20px;
  overflow: hidden;
}

.tag {
  display: block;
  max-width: 100%;
  overflow: hidden;
  text-overflow: ellipsis;
}
</style>
