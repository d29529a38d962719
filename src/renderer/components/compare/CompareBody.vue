<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed } from 'vue'
import type { ComparedRun } from '../../../shared/figures/comparison.ts'
import { differencesTable } from '../../../shared/report/comparison-tables.ts'
import { MOST_COMPARED } from '../../lib/comparing.ts'
import RunPicker from '../runs/RunPicker.vue'
import DataTable from '../ui/DataTable.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'
import PopoverButton from '../ui/PopoverButton.vue'
import ComparedFigures from './ComparedFigures.vue'
import ComparedResults from './ComparedResults.vue'
import ModelDiff from './ModelDiff.vue'

const { compared } = defineProps<{ compared: ComparedRun[] }>()
defineEmits<{ add: [id: string]; remove: [id: string] }>()
const reference = defineModel<string>('reference', { required: true })

const runs = computed(() => compared.map(({ run }) => run))
const ids = computed(() => runs.value.map(({ id }) => id))
const differences = computed(() => differencesTable(runs.value))
</script>

<template>
  <PageSection title="Results">
    <template v-if="runs.length < MOST_COMPARED" #controls>
      <PopoverButton label="Add a run" :icon="Plus">
        <RunPicker label="Run to add" :except="ids" :model="runs[0]?.modelName" @pick="$emit('add', $event.id)" />
      </PopoverButton>
    </template>
    <NoticeBox v-if="runs.length === 1" tone="info">Add a run to compare this one with.</NoticeBox>
    <NoticeBox v-if="runs.length === 0" tone="info"
      >Its runs have all been deleted. Add others, or delete it under Comparisons.</NoticeBox
    >
    <ComparedResults v-else :runs="runs" @remove="$emit('remove', $event)" />
  </PageSection>
  <ComparedFigures v-if="runs.length > 0" v-model:reference="reference" :compared="compared" />
  <template v-if="runs.length > 1">
    <PageSection title="Settings">
      <DataTable v-if="differences.rows.length > 0" :table="differences" />
      <p v-else class="card muted">All runs have the same settings.</p>
    </PageSection>
    <ModelDiff :key="ids.join()" :runs="runs" />
  </template>
</template>
