<script setup lang="ts">
import { Bookmark, Pencil } from '@lucide/vue'
import { computed, ref } from 'vue'
import { countOf } from '../../shared/format.ts'
import CompareBody from '../components/compare/CompareBody.vue'
import NoComparison from '../components/compare/NoComparison.vue'
import SubjectActions from '../components/reports/SubjectActions.vue'
import IconButton from '../components/ui/IconButton.vue'
import NotesText from '../components/ui/NotesText.vue'
import NoticeBox from '../components/ui/NoticeBox.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PendingState from '../components/ui/PendingState.vue'
import SectionBar from '../components/ui/SectionBar.vue'
import { useComparison } from '../composables/useComparison.ts'
import type { Subject } from '../composables/useSubject.ts'

const { id } = defineProps<{ id?: string }>()
const { data, error, reload, ids, add, remove, describe } = useComparison(id)

const reference = ref('')
const saved = computed(() => data.value?.saved)
const subject = computed((): Subject => ({
  kind: saved.value || ids.value.length > 1 ? 'comparison' : 'run',
  ids: saved.value ? [saved.value.id] : ids.value,
  name: saved.value?.name ?? `Comparison of ${countOf(ids.value.length, 'run')}`,
  notes: saved.value?.notes,
  referenceRun: ids.value.find((id) => id === reference.value),
}))
</script>

<template>
  <PageFrame v-if="data && !error && (saved || ids.length > 0)" :title="subject.name">
    <template #beside
      ><IconButton v-if="saved" :icon="Pencil" label="Edit name and notes" @click="describe"
    /></template>
    <template #actions>
      <button v-if="!saved" type="button" class="button primary" @click="describe"><Bookmark /> Save…</button>
      <SubjectActions :subject="subject" :more="[]" />
    </template>
    <template #bar><SectionBar /></template>
    <NotesText :notes="saved?.notes ?? ''" />
    <NoticeBox v-if="data.gone > 0" tone="warn"
      >This address names {{ countOf(data.gone, 'more run') }}, which this archive does not have.</NoticeBox
    >
    <CompareBody v-model:reference="reference" :compared="data.compared" @add="add" @remove="remove" />
  </PageFrame>
  <PageFrame v-else title="Comparison">
    <NoComparison v-if="data && !error" title="No runs to compare" />
    <PendingState v-else what="the comparison" :error="error" @retry="reload">
      <RouterLink to="/runs" class="button">Go to the runs</RouterLink>
    </PendingState>
  </PageFrame>
</template>
