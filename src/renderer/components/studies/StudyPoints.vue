<script setup lang="ts">
import { computed } from 'vue'
import type { Study } from '../../../shared/records.ts'
import { sweepTable } from '../../../shared/report/tables.ts'
import DataTable from '../ui/DataTable.vue'
import PageSection from '../ui/PageSection.vue'

const { study } = defineProps<{ study: Study }>()
const table = computed(() => sweepTable(study))
</script>

<template>
  <PageSection title="Runs">
    <DataTable :table="table">
      <template #cell="{ text, row, column }">
        <RouterLink
          v-if="column === table.columns.length - 1 && study.points[row].run"
          :to="`/runs/${study.points[row].run.id}`"
          class="code"
          :title="`Open ${study.points[row].label}`"
          >{{ text }}</RouterLink
        >
        <span v-else :class="{ problem: /^(failed|unconverged)/.test(text) }">{{ text }}</span>
      </template>
    </DataTable>
  </PageSection>
</template>
