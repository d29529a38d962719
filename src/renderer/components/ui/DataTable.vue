<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatCount } from '../../../shared/format.ts'
import type { Table } from '../../../shared/report/types.ts'

const PAGE = 100
const { table } = defineProps<{ table: Table }>()
defineSlots<{ cell?: (cell: { text: string; row: number; column: number }) => unknown }>()

const limit = ref(PAGE)
const rows = computed(() => table.rows.slice(0, limit.value))
</script>

<template>
  <div class="card flush">
    <h3>{{ table.title }}</h3>
    <div class="cells" role="group" :aria-label="table.title" tabindex="0">
      <table class="table" :aria-label="table.title">
        <thead>
          <tr>
            <th v-for="({ label, numeric }, i) in table.columns" :key="i" scope="col" :class="{ number: numeric }">
              {{ label }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(cells, row) in rows" :key="row">
            <td v-for="(text, column) in cells" :key="column" :class="{ number: table.columns[column].numeric }">
              <slot name="cell" v-bind="{ text, row, column }">{{ text }}</slot>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <div class="foot row">
      <p class="small muted">{{ table.caption }}</p>
      <button v-if="table.rows.length > limit" type="button" class="button push" @click="limit += 5 * PAGE">
        Show more of {{ formatCount(table.rows.length) }} rows
      </button>
    </div>
  </div>
</template>

<style scoped>
h3 {
  padding: var(--space-3) var(--space-4) var(--space-1);
}
.cells {
  margin: 0 var(--space-1);
  overflow-x: auto;
}
.number + :not(.number) {
  padding-left: var(--space-5);
}
.foot {
  padding: var(--space-2) var(--space-4) var(--space-3);
}
</style>
