<script setup lang="ts">
import { computed } from 'vue'
import { useRunColumns } from '../../composables/useRunColumns.ts'
import type { RunSelection } from '../../composables/useRunSelection.ts'
import { ROW_HEIGHT, type RunWindow } from '../../composables/useRunWindow.ts'
import { moveBetweenRows } from '../../lib/keys.ts'
import RunTableRow from './RunTableRow.vue'
import SortHeader from './SortHeader.vue'

const { rows, total, selection } = defineProps<{
  rows: RunWindow['rows']['value']
  total: number
  selection: RunSelection
}>()

/** The least width of the name, with the three columns of controls. */
const FIXED_WIDTH = 340
const { columns } = useRunColumns()
const selected = computed(() => selection.ids.value)
const shown = computed(() => selected.value.size - selection.hidden.value)
const all = computed(() => shown.value >= total && rows.every(({ run }) => !run || selected.value.has(run.id)))
const style = computed(() => ({
  '--row': `${ROW_HEIGHT}px`,
  minWidth: `${columns.value.reduce((sum, { width }) => sum + width, FIXED_WIDTH)}px`,
}))
const gap = (count: number): { height: string } => ({ height: `${Math.max(0, count) * ROW_HEIGHT}px` })
</script>

<template>
  <table class="table" aria-label="Runs" :aria-rowcount="total + 1" :style="style" @keydown.capture="moveBetweenRows">
    <thead>
      <tr aria-rowindex="1">
        <td class="control first">
          <label class="check">
            <input
              type="checkbox"
              aria-label="Select all"
              :checked="all"
              :indeterminate="shown > 0 && !all"
              @click="selection.setShown(!all)"
            />
          </label>
        </td>
        <th class="control" scope="col"><span class="visually-hidden">Star</span></th>
        <SortHeader by="name" label="Name" />
        <SortHeader
          v-for="{ key, sort, label, numeric, width } in columns"
          :key="key"
          v-bind="{ by: sort, label, numeric }"
          :style="{ width: `${width}px` }"
        />
        <th class="control first" scope="col"><span class="visually-hidden">Actions</span></th>
      </tr>
    </thead>
    <tbody>
      <tr aria-hidden="true" :style="gap(rows[0]?.index ?? 0)" />
      <template v-for="{ index, run } in rows" :key="run?.id ?? index">
        <RunTableRow
          v-if="run"
          v-bind="{ run, columns, selected: selected.has(run.id) }"
          :aria-rowindex="index + 2"
          @toggle="selection.toggle(run.id, index, $event)"
        />
        <tr v-else aria-hidden="true" :style="gap(1)" />
      </template>
      <tr aria-hidden="true" :style="gap(total - 1 - (rows.at(-1)?.index ?? -1))" />
    </tbody>
  </table>
</template>

<style scoped>
.table {
  table-layout: fixed;
  border-collapse: separate;
  border-spacing: 0;
}
.table :deep(:is(td, th)) {
  height: var(--row);
  padding-block: 0;
}
.table thead tr > * {
  position: sticky;
  top: 0;
  z-index: 1;
  background: var(--surface);
}
.table :deep(.control) {
  width: 30px;
  padding: 0;
}
.table .first {
  width: 44px;
}
.table :deep(.control > .button) {
  display: flex;
}
.table :deep(.check) {
  height: 30px;
  padding-left: var(--space-5);
}
</style>
