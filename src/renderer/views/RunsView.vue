<script setup lang="ts">
import { FileOutput, Plus } from '@lucide/vue'
import { useTemplateRef } from 'vue'
import { countOf } from '../../shared/format.ts'
import type { RunQuery } from '../../shared/records.ts'
import BinnedStudies from '../components/runs/BinnedStudies.vue'
import NoRuns from '../components/runs/NoRuns.vue'
import RunFilters from '../components/runs/RunFilters.vue'
import RunTable from '../components/runs/RunTable.vue'
import SelectionActions from '../components/runs/SelectionActions.vue'
import ImportButton from '../components/shell/ImportButton.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PendingState from '../components/ui/PendingState.vue'
import { useExchange } from '../composables/useExchange.ts'
import { useRunActions } from '../composables/useRunActions.ts'
import { useRunQuery } from '../composables/useRunQuery.ts'
import { useRunSelection } from '../composables/useRunSelection.ts'
import { useRunWindow } from '../composables/useRunWindow.ts'
import { toRunQuery } from '../lib/run-query.ts'

const { bin } = defineProps<{ bin?: boolean }>()

const { query } = useRunQuery()
const asked = (): RunQuery => toRunQuery(query.value, bin)
const { total, rows, error, reload } = useRunWindow(useTemplateRef('scroller'), asked)
const selection = useRunSelection(asked)
const { ids } = selection
const { exportSubject } = useExchange()
const { purge } = useRunActions()
</script>

<template>
  <PageFrame :title="bin ? 'Bin' : 'Runs'" fill>
    <template #beside>
      <span v-if="total !== undefined" class="badge" role="status">{{ countOf(total, 'run') }}</span>
    </template>
    <template #actions>
      <SelectionActions v-if="ids.size > 0" :ids="[...ids]" :bin="bin" :selection="selection" />
      <button v-else-if="bin" type="button" class="button danger" @click="purge()">Empty the bin</button>
      <template v-else>
        <ImportButton />
        <button type="button" class="button" @click="exportSubject(null)"><FileOutput /> Export all</button>
        <RouterLink to="/editor" class="button primary"><Plus /> New run</RouterLink>
      </template>
    </template>
    <RunFilters :bin="bin" />
    <BinnedStudies v-if="bin" />
    <PendingState v-if="error || total === undefined" what="the runs" :error="error" @retry="reload" />
    <NoRuns v-else-if="total === 0" :bin="bin" />
    <div v-else ref="scroller" class="rows"><RunTable v-bind="{ rows, total, selection }" /></div>
  </PageFrame>
</template>

<style scoped>
.rows {
  position: relative;
  flex: 1;
  overflow: auto;
  overflow-anchor: none;
  scroll-padding-block: 72px 36px;
  background: var(--surface);
}
</style>
